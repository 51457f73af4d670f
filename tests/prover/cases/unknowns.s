* What the prover cannot follow is never proved.

*== proved: a slot in memory with no fact
SLOTZ    EQU $2B
         LDX SLOTZ
         OPEN $FF ;? [SLOTZ] = slot*16
         CLOSE

*== proved: Y as the index with no fact
         LDA Q6H,Y ;? Y = slot*16
         RTS

*== proved: an operand that another routine patches
MOD      LDA $C0EC ;? [MOD+1] = slot*16+$8C
         RTS
SETUP    STA MOD+1
         RTS

*== violated: a count that the routine itself leaves changed for its next call
         OPEN $D5
         LDY COUNT
LOOP     DEY
         BNE LOOP
         NIB ;! error write-interval
         PAD 24
         LDA Q7L,X
         LDA #<COUNT
         STA $06
         LDA #>COUNT
         STA $07
         LDA #5
         STA ($06),Y
         RTS
COUNT    DFB 4

*== violated: reserved space is not zero
         OPEN $D5
         LDY ROOM
         LDA $20C0,Y
         PAD 15
         NIB ;! error write-interval
         CLOSE
ROOM     DS 1

*== unproved: a ROM call
         OPEN $FF
         JSR $FE89 ;! error unfollowed no model
         CLOSE

*== unproved: text output in a burst
         OPEN $FF
         JSR $FDED ;! error unfollowed depends on the screen
         CLOSE

*== proved: text output after one
         OPEN $FF
         PAD 24
         LDA Q7L,X
         JMP $FD8E

*== unproved: an undocumented opcode
         OPEN $FF
         DFB $1A ;! error unfollowed --cpu
         CLOSE

*== unproved: a jump through an unknown vector
         OPEN $FF
         JMP ($06) ;! error unfollowed where this jumps to

*== unproved: a stack out of balance
         OPEN $FF
         PAD 24
         LDA Q7L,X
         PLA
         RTS ;! error unfollowed out of balance

*== unproved: endless recursion
AGAIN    LDA Q6L,X
         JSR AGAIN ;! error unfollowed stack overflows
         RTS

*== unproved 65816: native mode
         XC
         XC
         CLC
         XCE ;! error unfollowed native mode
         OPEN $FF
         CLOSE

*== unproved: Q7 on at entry
;@ assume Q7 = 1
         NIB ;! error unfollowed Q7 on at entry
         CLOSE

*== unproved: a pointer that is stepped until it reaches the code
         LDY #0 ;! error unfollowed opcode
         STY $06
         LDA #$07
         STA $07
LOOP     LDA $C000
         STA ($06),Y
         INC $07
         LDA Q7L,X
         BPL LOOP
         RTS

*== unproved: a tested byte that an unknown pointer may then change
         LDY $2100
         BNE QUIT
         LDA #$40
         STA ($06),Y
         OPEN $D5
         LDY $2100
         LDA $20C0,Y
         PAD 15
         NIB ;! error write-interval
         CLOSE
QUIT     RTS

*== unproved: a store that no entry reaches
MAIN     OPEN $FF ;@ entry
         CLOSE
OTHER    OPEN $FF ;! error coverage no entry reaches
         CLOSE

*== violated: with no entry declared, every routine is one
MAIN     OPEN $FF
         CLOSE
OTHER    OPEN $FF
         NIB ;! error write-interval
         CLOSE

*== unproved: a writer that an assembled flag skips
         LDA Q6L,X
         LDA FLAG
         BEQ QUIT
         OPEN $FF ;! error coverage
         CLOSE
QUIT     RTS
FLAG     DFB 0

*== unproved: nibbles stored with Q7 off
         LDA #$FF
         NIB ;! error coverage Q7 off
         RTS

*== unproved: no disk code ;! error coverage nothing to check
         JMP $FE89

*== unproved: two parts at one address
         OPEN $FF
         NIB
         CLOSE
         ORG $800
         LDA Q6L,X ;! error coverage two parts
         RTS

*== proved: a callee's facts serve its caller
MAIN     JSR WRITE ;@ entry
         RTS
WRITE    OPEN $D5 ;@ entry
;@ assume [$2100] in 0..63
         LDY $2100
         LDA $20C0,Y
         PAD 15
         NIB
         CLOSE

*== violated: but not where the caller breaks them
MAIN     LDA #64 ;@ entry
         STA $2100
         JSR WRITE ;! warning assume breaks `[$2100] in 0..63`
         RTS
WRITE    OPEN $D5 ;@ entry
;@ assume [$2100] in 0..63
         LDY $2100
         LDA $20C0,Y
         PAD 15
         NIB ;! error write-interval
         CLOSE

*== unproved budget: more steps than the budget
TOP      LDY #0 ;! error unfollowed --budget
;@ cycles TOP..DONE in 0..100000000
LOOP     LDA $2000,Y
         BMI SKIP
         JSR DELAY
SKIP     INY
         BNE LOOP
DONE     RTS
DELAY    TAX
BUSY     DEX
         BNE BUSY
         RTS

*== proved: a declared exit, before a call that cannot be followed
         OPEN $FF
         PAD 24
         LDA Q7L,X
         JMP $3D0 ;@ exit

*== violated: an exit with Q7 on
         OPEN $FF
         JMP $3D0 ;@ exit ;! error write-end
