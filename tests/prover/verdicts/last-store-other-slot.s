* args: --strict
* expect: not-proved
* why: In any slot but 6 the second nibble goes to another card and is never written.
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
         BIT $00
         LDA #$AA
         STA $C0ED
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
