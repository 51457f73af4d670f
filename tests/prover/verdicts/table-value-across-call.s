* expect: not-proved
* why: A cell that was filled from a table is not constant data, so the unknown call may change it.
         ORG $800
WRITE    LDY #0
         LDA TAB,Y
         STA $06
         JSR $9000
         LDX #$60
         LDY $06
         SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
DLY      DEY
         BNE DLY
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
TAB      DFB 4
