* expect: not-proved
* why: The exit is commented out with its line, so the path that returns with Q7 on is there.
         ORG $800
WRITE    JSR BURST
         LDA $06
         BPL OK
*        JMP $3D0 ;@ exit
         LDA $C08D,X
         LDA $C08F,X
OK       RTS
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
