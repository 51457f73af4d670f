* args: --machine iigs
* expect: not-proved
* why: It clears DISKREG to select the 5.25 drive, then polls every 13 cycles.
         ORG $800
READ     LDA #0
         STA $C031
         LDA $C0EE
         LDY #0
POLL     NOP
         NOP
         NOP
         LDA $C0EC
         BPL POLL
         STA $2000,Y
         INY
         BNE POLL
         RTS
