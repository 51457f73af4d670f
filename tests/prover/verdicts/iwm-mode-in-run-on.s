* args: --machine iigs
* expect: not-proved
* why: The mode is stored in the motor's run-on, so the IWM stays synchronous and the handshake loop hangs
*      with Q7 on.
         ORG $800
WRITE    SEI
         LDA $C0E8
         LDA $C0ED
         LDA #$0F
         STA $C0EF
         LDA $C0EE
         LDA $C0E9
         BIT $C0ED
         LDA #$FF
         STA $C0EF
BUSY     BIT $C0EC
         BPL BUSY
         STA $C0ED
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS
