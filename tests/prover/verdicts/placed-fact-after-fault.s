* args: --assume 'Y in 0..15 at LATER'
* expect: not-violated
* why: Y is unchanged up to LATER.
         ORG $800
WRITE    SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         LDA CODES,Y
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
LATER    NOP
IDLE     RTS
         ORG $8F0
CODES    DS 32,$AA
