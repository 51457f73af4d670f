* The IIgs's IWM.

*== proved iigs 32: synchronous writing is timed as on the Disk II
         OPEN $D5
         PAD 23
         NIB
         CLOSE

*== unproved iigs: the same at 2.8 MHz
         LDA #$80
         STA $C036
         OPEN $D5 ;! error unfollowed 2.8 MHz
         CLOSE

*== proved iigs: a mode store, then writing by handshake
         SEI
         LDA $C0E8
         LDA $C0ED
MODE     LDA #$0F
         STA $C0EF
         EOR $C0EE
         AND #$1F
         BNE MODE
         LDA #$40
         STA $C031
         LDA $C0E9
         LDA #$FF
         STA $C0EF
         LDY #8
FREE     BIT $C0EC
         BPL FREE
         STA $C0ED
         DEY
         BNE FREE
LAST     BIT $C0EC
         BVS LAST
         LDA $C0EE
         RTS

*== violated iigs: a store with no handshake
;@ assume IWM = $0F
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         STA $C0ED ;! error iwm-handshake
         LDA $C0EE
         RTS

*== violated iigs: a handshake that is read and not heeded
;@ assume IWM = $0F
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #3
NEXT     BIT $C0EC
         STA $C0ED ;! error iwm-handshake
         DEY
         BNE NEXT
         LDA $C0EE
         RTS

*== violated iigs: a store that comes too late
;@ assume IWM = $0F
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         PAD 100
FREE     BIT $C0EC
         BPL FREE
         STA $C0ED ;! error iwm-handshake run empty
         LDA $C0EE
         RTS

*== violated: IIgs code checked as for a IIe
         SEI
         LDA $C031
         LDA $C0ED
         STA $C0EF ;! error write-start --machine iigs
         LDA $C0EE
         RTS

*== proved iic strict: the handshake shifted into the carry
;@ assume IWM = 7
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     NOP
BUSY     ASL $C0EC
         BCC BUSY
         LDA #$D7
         STA $C0ED
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== proved iie-iwm strict: and rotated, with any carry
;@ assume IWM = 7
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     NOP
BUSY     LDA $C0EC
         ROL
         BCC BUSY
         LDA #$D7
         STA $C0ED
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== proved iigs strict: and masked with an unknown byte
;@ assume IWM = 7
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     NOP
BUSY     LDA $06
         ORA #$80
         AND $C0EC
         BPL BUSY
         LDA #$D7
         STA $C0ED
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== violated iigs: a loop of 41 cycles falls behind
;@ assume IWM = 7
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     PAD 24
BUSY     BIT $C0EC
         BPL BUSY
         LDA #$D7
         STA $C0ED ;! error iwm-handshake run empty
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== proved iigs strict: the same loop at 2.8 MHz
;@ assume IWM = 7
;@ assume [$C036] = $80
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     PAD 24
BUSY     BIT $C0EC
         BPL BUSY
         LDA #$D7
         STA $C0ED
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== violated iigs: code that looks for the underrun is late all the same
;@ assume IWM = 7
         SEI
         LDA $C0ED
         LDA #$FF
         STA $C0EF
         LDY #9
NEXT     PAD 60
BUSY     BIT $C0EC
         BVC DRAIN
         BPL BUSY
         LDA #$D7
         STA $C0ED ;! error iwm-handshake run empty
         DEY
         BNE NEXT
DRAIN    BIT $C0EC
         BVS DRAIN
         LDA $C0EE
         RTS

*== proved iigs: a select line changes under the strobe, which is left on
;@ assume IWM = $0F
         LDA $C0E7
         LDA $C0E1 ;! warning iwm-strobe CA0 changes
         LDA #$C0
         STA $C031 ;! warning iwm-strobe SEL changes
         RTS ;! warning iwm-strobe LSTRB on

*== proved iigs strict: a command as it should be given
;@ assume IWM = $0F
         LDA $C0E1
         LDA $C0E7
         LDA $C0E6
         LDA $C0E0
         RTS
