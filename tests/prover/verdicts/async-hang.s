* args: --machine iigs
* expect: not-proved
* why: With [$06] = $5A it sits in JMP STUCK for ever with Q7 on, in asynchronous mode.
;@ assume IWM = $0F
         ORG $800
WRITE    SEI
         BIT $C0ED
         LDA #$FF
         STA $C0EF
BUSY     BIT $C0EC
         BPL BUSY
         STA $C0ED
         LDA $06
         CMP #$5A
         BNE DRAIN
STUCK    JMP STUCK
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS
