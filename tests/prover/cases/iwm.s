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
