* expect: violated
* why: Every even address gives the latch, and this loop polls $C08E too slowly.
         ORG $800
READ     LDA $C08C,X
P        LDA $C08E,X
         NOP
         NOP
         BPL P
         RTS
