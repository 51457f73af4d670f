* expect: proved
* why: The Pascal convention: pull the return address, pull an argument, push the address back.
         ORG $800
WRITE    PLA
         STA $06
         PLA
         STA $07
         PLA
         STA $08
         PLA
         STA $09
         LDA $07
         PHA
         LDA $06
         PHA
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
