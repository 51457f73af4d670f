* args: --machine iic --assume 'IWM = 7'
* expect: proved
* why: The two loops write 8 nibbles between them, but whether the second runs is kept in a cell that two paths set.
         ORG $800
SEND     SEI
         LDA $06
         AND #7
         STA $08
         BEQ WHOLE
         LDA $09
         ORA #$80
WHOLE    STA $07
         LDY $08
         LDA $C0ED
         LDA #$FF
         STA $C0EF      ;@ writes FF*9
FIRST    BIT $C0EC
         BPL FIRST
         STA $C0ED
         INY
         CPY #8
         BNE FIRST
         LDX $07
         BEQ DRAIN
         LDY $08
SECOND   BIT $C0EC
         BPL SECOND
         STA $C0ED
         DEY
         BNE SECOND
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS
