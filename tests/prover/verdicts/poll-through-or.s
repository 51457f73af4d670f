* expect: violated
* why: Bit 7 of the read is tested after an ORA with an unknown, and the loop polls every 10 cycles.
         ORG $800
READ     LDA 6
         AND #$7F
         STA 6
P        LDA $C08C,X
         ORA 6
         BPL P
         RTS
