* The rules on writing, each on both sides of its limit.

*== proved 32: two nibbles
         OPEN $D5
         PAD 23
         NIB
         CLOSE

*== violated 31: a cycle short
         OPEN $D5
         PAD 22
         NIB ;! error write-interval 31 cycles between nibbles, 32 needed
         CLOSE

*== violated 33: a cycle long, with one error for all that follows
         OPEN $D5
         PAD 24
         NIB ;! error write-interval 33 cycles
         PAD 24
         NIB
         CLOSE

*== proved 36,40: syncs
         OPEN $FF
         PAD 27
         NIB
         PAD 31
         NIB
         CLOSE

*== violated: 44 after a sync
         OPEN $FF
         PAD 35
         NIB ;! error write-interval 32, 36 or 40 needed
         CLOSE

*== violated: 40 after a nibble that is $FF for every input but one
         OPEN $FF
         LDY $06
         CPY #$5A
         BEQ ODD
         LDA #$FF
         BNE BOTH
ODD      LDA #$F7
         NOP
BOTH     PAD 11
         NIB
         PAD 31
         NIB ;! error write-interval [$06] = $5A
         CLOSE

*== proved 32,40: a declared interval
         OPEN $D5
         PAD 23
         STA Q6H,X ;@ interval 40
         CMP Q6L,X
         PAD 31
         NIB
         CLOSE

*== violated: a declared interval replaces 32
         OPEN $D5
         PAD 23
         STA Q6H,X ;@ interval 40
         CMP Q6L,X
         PAD 23
         NIB ;! error write-interval 40 needed
         CLOSE

*== proved 32,36: the slip after the data prologue
         OPEN $D5
         LDA #$AA
         PAD 21
         NIB
         LDA #$AD
         PAD 21
         NIB
         PAD 27
         NIB ;! note write-interval
         CLOSE

*== violated: the same slip after the address prologue
         OPEN $D5
         LDA #$AA
         PAD 21
         NIB
         LDA #$96
         PAD 21
         NIB
         PAD 27
         NIB ;! error write-interval interval 32,36
         CLOSE

*== violated: a late strobe
         OPEN $D5
         PAD 23
         STA Q6H,X ;! error write-strobe
         NOP
         CMP Q6L,X
         CLOSE

*== violated: a strobe that crosses a page
         OPEN $D5
         TXA
         ORA #$8D
         TAY
         PAD 17
         STA Q6H,X ;! error write-strobe
         CMP $BFFF,Y
         CLOSE

*== violated: Q6 on a slot early
         OPEN $D5
         PAD 19
         CMP Q6H,X ;! error write-strobe never stored
         NIB
         CLOSE

*== proved: a load after the last nibble
         OPEN $D5
         PAD 23
         LDA Q6H,X ;! warning write-strobe
         LDA Q7L,X
         RTS

*== violated: a load into the last nibble
         OPEN $D5
         PAD 8
         LDA Q6H,X ;! error write-strobe before the last nibble is out
         CLOSE

*== violated: no sense
         SEI
         LDA #$FF
         STA Q7H,X ;! error write-start Q6 = 1
         CMP Q6L,X
         CLOSE

*== proved: the sense in the caller
;@ assume Q6 = 1
         SEI
         LDA #$FF
         STA Q7H,X
         CMP Q6L,X
         CLOSE

*== violated: an absolute first store
         SEI
         LDA $C0ED
         LDA $C0EE
         LDA #$FF
         STA $C0EF ;! error write-start not a load cycle
         CMP $C0EC
         LDA $C0EE
         RTS

*== violated: phase 1 left on
         LDA $C083,X
         OPEN $FF ;! error write-start phase 1
         CLOSE

*== violated: phase 1 turned on
         OPEN $FF
         LDA $C083,X ;! error write-end phase 1
         CLOSE

*== violated: the other drive selected
         OPEN $FF
         LDA $C08B,X ;! error write-end
         CLOSE

*== violated: one way out leaves Q7 on
         OPEN $FF
         LDY $06
         INY
         BNE DONE
         RTS ;! error write-end [$06] = $FF
DONE     CLOSE

*== violated: a way out that only a protected disk takes
         SEI
         LDA Q6H,X
         LDY Q7L,X
         LDA #$FF
         STA Q7H,X
         CMP Q6L,X
         TYA
         BPL DONE
         RTS ;! error write-end write-protected
DONE     CLOSE

*== violated: a counter that steps over zero
;@ assume Y in 2..4
         OPEN $FF
         PAD 7
LOOP     PAD 16 ;! error write-end Y = $03
         NIB
         DEY
         DEY
         BNE LOOP
         CLOSE

*== violated: writing until a key is pressed
         OPEN $FF
LOOP     BIT $C000 ;! error write-end does not end
         BPL LOOP
         CLOSE

*== proved: a long erase that does end
         OPEN $FF
         LDA #0
         STA $06
         TAY
LOOP     DEY
         BNE LOOP
         DEC $06
         BNE LOOP
         CLOSE

*== proved: the shortest whole tail
         OPEN $D5
         PAD 23
         LDA Q7L,X
         RTS

*== proved: a tail a cycle shorter
         OPEN $D5
         PAD 22
         LDA Q7L,X ;! warning write-tail 7 of its 8 bits
         RTS

*== violated strict: the same under --strict
         OPEN $D5
         PAD 22
         LDA Q7L,X ;! error write-tail
         RTS

*== proved strict: the same, allowed
         OPEN $D5
         PAD 22
         LDA Q7L,X ;@ allow write-tail
         RTS

*== proved: a cut epilogue
         OPEN $EB
         PAD 8
         LDA Q7L,X ;! note write-tail
         RTS

*== proved: nibbles that cannot be read
         OPEN $7F ;! warning write-nibble lacks bit 7
         LDA #$C7
         PAD 21
         NIB ;! warning write-nibble three zero bits
         LDA #$FC
         PAD 21
;@ interval 36
         STA Q6H,X ;! warning write-nibble 36 cycles
         CMP Q6L,X
         PAD 27
         NIB
         CLOSE

*== proved: interrupts that may be on
         LDA Q6H,X
         LDA #$FF
         STA Q7H,X ;! warning interrupts I = 1
         CMP Q6L,X
         CLOSE

*== violated: interrupts turned on by one of two paths
         SEI
         LDA $06
         CMP #7
         BNE GO
         CLI
GO       LDA Q6H,X
         LDA #$FF
         STA Q7H,X ;! error interrupts [$06] = $07
         CMP Q6L,X
         CLOSE

*== violated: the same, hidden in pushed flags
         SEI
         LDA $06
         BEQ OTHER
         PHP
         JMP GO
OTHER    CLI
         PHP
         SEI
GO       PLP
         LDA Q6H,X
         LDA #$FF
         STA Q7H,X ;! error interrupts
         CMP Q6L,X
         CLOSE
