* args: --assume 'Y = 4 at WRITE'
* expect: any
* says: a path gets here with
* why: The second caller always breaks the fact.
         ORG $800
MAIN     LDY #4
         JSR WRITE
         LDY #5
         BIT $06
         BMI WRITE
         RTS
WRITE    SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
:D       DEY
         BNE :D
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
