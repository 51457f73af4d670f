* args: --strict
* expect: not-proved
* says: gets here with \$05
* why: With [$06] = $37 the program itself sets Y to 5, against the fact.
         ORG $800
MAIN     LDY #4
         LDA $06
         CMP #$37
         BNE WRITE
         INY
;@ assume Y = 4 at WRITE
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
