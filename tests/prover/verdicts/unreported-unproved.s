* expect: not-proved
* why: BAD reaches the controller by bases that name no switch, after a call into DOS, and returns with Q7
*      on.
         ORG $800
WRITE    NOP
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         NOP
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
BAD      JSR $3E3
         SEI
         LDY #$ED
         LDA $C000,Y
         LDA #$FF
         STA $C002,Y
         RTS
