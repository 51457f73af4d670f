* What whole programs do between bursts, and what a proof of them lists.

*== proved 32: the slot in a parameter block behind A and Y
         STY $48
         STA $49
         LDY #1
         LDA ($48),Y ;? [[A:Y]+1] = slot*16
         TAX
         OPEN $D5
         PAD 21
         LDA #$AA
         NIB
         CLOSE

*== proved: the slot in a unit number
         LDA $43
         AND #$70 ;? [$43] = slot*16 mask $70
         TAX
         OPEN $D5
         CLOSE

*== unproved: a unit number whose low bits would pick the switch
         LDA $43
         AND #$7F
         TAX
         LDA $C089,X ;! error unfollowed [$43] = slot*16 mask $7F
         RTS

*== proved: two slots that are compared need not be the same
         LDX $06
         LDA $C089,X
         CPX $07
         BEQ SAME
         LDY $07 ;? [$06] in $10..$70 step 16
         LDA $C08C,Y
SAME     RTS

*== violated: a fault on the way that only two different slots take
         LDX $06
         LDA $C089,X
         CPX $07
         BEQ SAME
         LDY $07
         LDA $C08D,Y
         LDA #$FF
         SEI
         STA $C08F,Y
         CMP $C08C,Y
         RTS ;! error write-end
SAME     RTS

*== proved: a call to DOS keeps X
         LDA $C089,X
         JSR $3E3 ;? $03E3 is DOS's call that finds the IOB
         OPEN $D5
         CLOSE

*== unproved: after an unknown call, X is unknown
         JSR $9000
         LDA Q6H,X ;! error unfollowed which is not followed
         RTS

*== proved: unless the call is said to keep it
         JSR $9000 ;@ returns skip 2 keeps X
         HEX 0000 ;? the call to $9000 returns (skip 2 keeps X)
         OPEN $D5
         CLOSE

*== unproved: an unknown call with inline bytes
         LDA $C089,X
         JSR $9000 ;! error unfollowed returns skip N
         HEX 0000
         RTS

*== unproved: an unknown call in a burst
         OPEN $D5
         JSR $9000 ;! error unfollowed outside the program
         CLOSE

*== unproved: what the MLI reads into a buffer is unknown
         JSR $BF00
         DFB $CA
         DA PARMS
         OPEN $D5
         LDY COUNT
LOOP     DEY
         BNE LOOP
         NIB ;! error write-interval not ruled out
         CLOSE
PARMS    DFB 4,1
         DA COUNT,1,0
COUNT    DFB 4

*== proved: a return past inline arguments
         PLA
         CLC
         ADC #2
         TAY
         PLA
         ADC #0
         PHA
         TYA
         PHA ;? moved past inline arguments
         OPEN $D5
         CLOSE

*== proved strict: a step that is timed by the program's own delay routine
         STX $06
         LDA $C081,X
         LDA #58
         JSR PAUSE
         LDX $06
         LDA $C080,X
         RTS
PAUSE    LDX #17
SPIN     DEX
         BNE SPIN
         INC $46
         BNE SAME
         INC $47
SAME     SEC
         SBC #1
         BNE PAUSE
         RTS

*== proved: and one that is a turn too short
         STX $06
         LDA $C081,X
         LDA #56
         JSR PAUSE
         LDX $06
         LDA $C080,X ;! warning step-time
         RTS
PAUSE    LDX #17
SPIN     DEX
         BNE SPIN
         INC $46
         BNE SAME
         INC $47
SAME     SEC
         SBC #1
         BNE PAUSE
         RTS

*== proved: a fact that keeps every path from a writer is no fault
;@ assume A = 0
MAIN     CMP #0 ;@ entry
         BEQ DONE
         OPEN $D5 ;! note coverage the facts keep every path
         PAD 24
DONE     LDA Q7L,X
         RTS

*== proved: an undeclared reader that is too slow gets a warning
MAIN     LDA Q7L,X ;@ entry
         RTS
READ     LDA Q6L,X ;! warning coverage found a fault in it
         BMI GOT
         PAD 6
         JMP READ
GOT      RTS

*== proved: an access that is said to be for another card is listed
         LDA Q7L,X
         LDY $06
         STA $BFFF,Y ;@ allow coverage
         RTS ;? STA $BFFF,Y at

*== proved: the stack's level is listed when the code looks at it
         TXA
         TSX ;? S = $FD
         TAX
         LDA Q7L,X
         RTS

*== proved 32 budget: a burst too long to run, whose two counters are shown to end
         OPEN $FF
         PAD 8
TOP      PAD 13
         LDA #$FF
         NIB
         DEY
         BNE MORE
         DEC $06
         BEQ DONE
         PAD 10
         LDA #$FF
         NIB
         PAD 5
MORE     JMP TOP
DONE     PAD 14
         LDA Q7L,X
         RTS

*== violated: a counter that steps by two may never meet its end
         OPEN $FF
         PAD 7
TOP      PAD 14 ;! error write-end does not end
         LDA #$FF
         NIB
         DEY
         DEY
         BNE TOP
         CLOSE
