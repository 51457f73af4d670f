* expect: not-proved
* why: After a store to a serial card, the loop takes 46 cycles for each of slot 6's nibbles.
         ORG $800
SEND     LDA #$06
         STA $C0A8
         LDY #0
         LDA $C0EE
POLL     LDA $C0EC
         BPL POLL
         STA $2000,Y
         JSR IDLE
         JSR IDLE
         NOP
         NOP
         NOP
         INY
         BNE POLL
IDLE     RTS
