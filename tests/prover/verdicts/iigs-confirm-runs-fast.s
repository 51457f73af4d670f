* args: --machine iigs
* expect: proved
* why: A right writer. The confirming runs have to keep CYAREG as the proof assumes it.
;@ assume slot = 5
         ORG $800
WRITE    LDA $06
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
