* expect: not-proved
* why: INIT patches the delay count through a pointer and leaves for DOS. After it the stores are 37 cycles
*      apart.
         ORG $800
WRITE    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
COUNT    LDY #4
DELAY    DEY
         BNE DELAY
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
INIT     LDA #<COUNT
         STA $06
         LDA #>COUNT
         STA $07
         LDY #1
         LDA #5
         STA ($06),Y
         JMP $3D0
