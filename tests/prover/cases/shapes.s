* The shapes of shipping write routines, each beside a twin that is wrong.

*== proved 32: a read that always crosses a page
         LDY #$56
         OPEN $D5
         PAD 5
LOOP     LDA $20FF,Y
         ORA #$AA
         PAD 11
         NIB
         DEY
         BNE LOOP
         CLOSE

*== violated: the same, run on to index 0
         LDY #$56
         OPEN $D5
         PAD 5
LOOP     LDA $20FF,Y
         ORA #$AA
         PAD 11
         NIB ;! error write-interval 4 cycles when Y < $01
         DEY
         BPL LOOP
         CLOSE

*== proved 32: a masked index that ends on a page's last byte, and the slot reloaded
         STX $27
         OPEN $D5
         LDA $06
         AND #$FC
         TAX
         LDA $2003,X
         LDX $27
         PAD 9
         NIB
         CLOSE

*== proved 32: the same index, unmasked, from a byte known to be a multiple of four
;@ assume [$06..$07] in 0..252 step 4
         OPEN $D5
         LDA $06
         EOR $07
         TAY
         LDA $2003,Y
         PAD 11
         NIB
         CLOSE

*== violated: the masked index, with the table a byte later
         STX $27
         OPEN $D5
         LDA $06
         AND #$FC
         TAX
         LDA $2004,X
         LDX $27
         PAD 9
         NIB ;! error write-interval when X >= $FC
         CLOSE

*== proved 32: the XOR of two six-bit values
;@ assume [$06..$07] in 0..63
         OPEN $D5
         LDA $06
         EOR $07
         TAY
         LDA $20C0,Y
         PAD 11
         NIB
         CLOSE

*== violated: their sum
;@ assume [$06..$07] in 0..32
         OPEN $D5
         CLC
         LDA $06
         ADC $07
         TAY
         LDA $20C0,Y
         PAD 9
         NIB ;! error write-interval [$06..$07] = $20
         CLOSE

*== violated: with no fact, the table's size is offered, and not what its place would allow
         OPEN $D5
         LDY $3100
         LDA CODES,Y
         PAD 15
         NIB ;! error write-interval [$3100] in $00..$3F ;! warning write-nibble beyond
         CLOSE
         ORG $20A0
CODES    DS 64,$96

*== proved 32: operands patched for the slot, and absolute stores
         TXA
         ORA #$8C
         STA STROBE+1
         ORA #$01
         STA STORE+1
         OPEN $D5
         PAD 24
STORE    STA $C0ED
STROBE   CMP $C0EC
         CLOSE

*== violated: the same with no patch is right for slot 6 alone
         OPEN $D5
         PAD 24
         STA $C0ED ;! warning coverage another slot
         CMP $C0EC
         PAD 23
         NIB ;! error write-interval 64 cycles
         CLOSE

*== proved 32: a pointer with a known low byte
;@ assume [$06] = 0
         OPEN $D5
         LDA ($06),Y
         PAD 18
         NIB
         CLOSE

*== violated: a pointer with any low byte
         OPEN $D5
         LDA ($06),Y
         PAD 18
         NIB ;! error write-interval 33 cycles
         CLOSE

*== violated: one value behind an unknown pointer
;@ assume [$06] = 0
         OPEN $D5
         LDA ($06),Y
         CMP #$C3
         BEQ GO
GO       PAD 14
         NIB ;! error write-interval = $C3
         CLOSE

*== proved 32: the carry as a loop flag
         LDY #3
         CLC
         SEI
         LDA Q6H,X
         LDA #$D5
         STA Q7H,X
         ORA Q6L,X
         PAD 7
LOOP     PAD 4
AGAIN    LDA #$96
         PAD 10
         STA Q6H,X
         LDA Q6L,X
         BCS DONE
         DEY
         BNE LOOP
         SEC
         BCS AGAIN
DONE     CLOSE

*== proved 32: two uneven branches on one byte, read twice
         OPEN $D5
         LDA $06
         LSR
         BCC EVEN
         NOP
EVEN     LDA $06
         AND #1
         BNE ODD
         NOP
ODD      LDA #$AA
         PAD 4
         NIB
         CLOSE

*== proved 32: two uneven branches on one comparison of two bytes, made twice
         OPEN $D5
         LDA $06
         CMP $07
         BCC LESS
         NOP
LESS     LDA $06
         CMP $07
         BCS MORE
         NOP
MORE     LDA #$AA
         NOP
         NIB
         CLOSE

*== violated: the second comparison is the other way round
         OPEN $D5
         LDA $06
         CMP $07
         BCC LESS
         NOP
LESS     LDA $07
         CMP $06
         BCC MORE
         NOP
MORE     LDA #$AA
         NOP
         NIB ;! error write-interval 33 cycles
         CLOSE

*== proved 32: a flag set on two paths long before the burst
         LDY #0
         LDA $06
         CMP $07
         BCS KEEP
         INY
KEEP     STY $08
         OPEN $D5
         CPY #0
         BEQ ONE
         NOP
ONE      LDY $08
         BNE TWO
         NOP
TWO      PAD 11
         NIB
         CLOSE

*== proved 32,40: a helper with several entries
         OPEN $FF
         PAD 18
         JSR NINE
         PAD 2
         LDA #$D5
         JSR NINE
         PAD 9
         LDA #$AA
         JSR PLAIN
         CLOSE
NINE     PHA
         PLA
PLAIN    NIB
         RTS

*== proved 32: an instruction hidden in another's operand
         OPEN $D5
         LDY $06
         BEQ HIDDEN
         NOP
         DFB $2C
HIDDEN   INC $07
         PAD 12
         NIB
         CLOSE

*== proved 32,40: an interval that depends on the data, over many pages
         LDY #0
         STY $06
         LDA #$70
         STA $07
         SEI
         LDA Q6H,X
         LDA #$FF
         STA Q7H,X
         CMP Q6L,X
         PAD 5
TOP      PAD 7
NEXT     LDA ($06),Y
         BMI DATA
         ORA #$80
         PAD 7
DATA     PAD 3
         STA Q6H,X ;@ interval 32,40
         CMP Q6L,X
         INY
         BNE TOP
         INC $07
         BPL NEXT
         CLOSE

*== proved 32: Y as the slot index
;@ assume Y = slot*16
         SEI
         LDA Q6H,Y
         LDA #$D5
         STA Q7H,Y
         CMP Q6L,Y
         PAD 23
         STA Q6H,Y
         CMP Q6L,Y
         PAD 24
         LDA Q7L,Y
         RTS

*== proved 32,40: any number of syncs, 0 for 256
         OPEN $FF
         PAD 5
LOOP     PAD 26
         NIB
         DEY
         BNE LOOP
         PAD 19
         NIB
         CLOSE

*== proved 32: counters in memory, for more than a turn of the disk
         LDA #0
         STA $06
         LDA #65
         STA $07
         OPEN $FF
         PAD 8
INNER    PAD 7
OUTER    PAD 8
         NIB
         DEC $06
         BNE INNER
         DEC $07
         BNE OUTER
         CLOSE

*== proved 32: a delay loop between stores
         OPEN $D5
         LDY #4
LOOP     DEY
         BNE LOOP
         NOP
         NIB
         CLOSE

*== violated: a delay loop of two lengths
;@ assume [$06] in 3..4
         OPEN $D5
         NOP
         LDY $06
LOOP     DEY
         BNE LOOP
         NOP
         NOP
         NIB ;! error write-interval [$06] = $04
         CLOSE

*== proved 40: the Monitor's WAIT, 29 cycles for A = 1
         OPEN $FF
         LDA #1
         JSR WAIT
         NIB ;! warning write-nibble
         CLOSE

*== violated: a store that may hit the next index
         LDA #0
         STA $20
         LDA $06
         AND #$0F
         TAY
         LDA #$40
         STA $11,Y
         OPEN $D5
         LDY $20
         LDA $20C0,Y
         PAD 16
         NIB ;! error write-interval [$06] = $0F
         CLOSE

*== proved 32: the same store, a byte short of it
         LDA #0
         STA $20
         LDA $06
         AND #$0F
         TAY
         LDA #$40
         STA $10,Y
         OPEN $D5
         LDY $20
         LDA $20C0,Y
         PAD 16
         NIB
         CLOSE

*== violated: a loop's branch over a page
         LDY #4
         OPEN $D5
         PAD 2
         JMP LOOP
         DS $8F8-*
LOOP     PAD 18
         NIB ;! error write-interval this branch takes 4 cycles
         DEY
         BNE LOOP
         CLOSE

*== violated: an operand that slipped into page zero
DATA     EQU $06
         OPEN $D5
         LDA DATA
         PAD 19
         NIB ;! error write-interval DATA is on page zero
         CLOSE

*== proved 32: dispatch by RTS and by a vector
         LDA $06
         AND #2
         TAY
         LDA TARGETS+1,Y
         PHA
         LDA TARGETS,Y
         PHA
         RTS
TARGETS  DA FIRST-1,SECOND-1
VECTOR   DA FIRST
SECOND   JMP (VECTOR)
FIRST    OPEN $D5
         PAD 23
         NIB
         CLOSE

*== proved: an error exit that drops a return address
         LDA Q6H,X
         LDA Q7L,X
         BMI LOCKED
         OPEN $FF
         CLOSE
LOCKED   PLA
         PLA
         RTS

*== violated 6502 65c02: decimal mode costs the 65C02 a cycle
         OPEN $D5
         SED
         ADC #0
         CLD
         LDA #$AA
         PAD 15
         NIB ;! error write-interval decimal mode
         CLOSE
