* args: --machine iic --assume IWM=7
* expect: proved
* says: last two nibbles may be lost
* why: Q7 goes off while the IWM still holds both nibbles.
         ORG $800
MAIN     SEI
         LDA $C0ED
         LDA #$D5
         STA $C0EF
         LDA #$AA
BUSY     BIT $C0EC
         BPL BUSY
         STA $C0ED
         LDA $C0EE
         RTS
