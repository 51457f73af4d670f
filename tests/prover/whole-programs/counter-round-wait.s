* args: --machine iigs --assume 'IWM = $07' --budget 1
* expect: proved
* why: The wait for the IWM does not hide the two counters that end the burst.
         ORG $800
WRITE    SEI
         LDA #40
         STA $06
         LDY #0
         BIT $C0ED
         LDA #$FF
         STA $C0EF
NEXT     LDA $2000,Y
         BEQ DRAIN
         ORA #$80
BUSY     BIT $C0EC
         BPL BUSY
         STA $C0ED
         INY
         BNE NEXT
         DEC $06
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS
