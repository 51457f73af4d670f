* expect: proved
* why: It drops two return addresses, where four are allowed, and is right.
         ORG $800
WRITE    JSR BURST
         PLA
         PLA
         PLA
         PLA
         RTS
BURST    NOP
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
