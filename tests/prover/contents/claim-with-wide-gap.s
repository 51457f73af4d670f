* expect: violated
* why: The burst is one $D5. What follows the two blanks is more of the pattern, and then a remark.
         ORG $800
MAIN     SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X ;@ writes D5  AA 96  address mark
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         RTS
IDLE     RTS
