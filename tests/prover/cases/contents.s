* What is written, and what is left behind.

*== proved: a burst that matches its pattern
         OPEN $D5 ;@ writes D5 <4and4>
         PAD 18
         LDA $06
         ORA #$AA
         NIB
         CLOSE

*== violated: a value outside the code on one input
         OPEN $D5 ;@ writes D5 <6and2>
         PAD 16
         LDA $06
         AND #$0B
         ORA #$D4
         STA Q6H,X ;! error writes nibble 2 is
         CMP Q6L,X
         CLOSE

*== violated: one nibble too many
         OPEN $D5 ;@ writes D5
         PAD 23
         STA Q6H,X ;! error writes where the pattern has ended
         CMP Q6L,X
         CLOSE

*== unproved: a claim on a call that starts no burst
;@ writes D5
         JSR NOTHING ;! error coverage no burst starts here
         OPEN $D5
         CLOSE
NOTHING  RTS

*== violated: a claim in the middle of a burst
         OPEN $D5
         PAD 23
;@ writes D5
         STA Q6H,X ;! error writes has begun before
         CMP Q6L,X
         CLOSE

*== proved: each caller of a shared start has its own pattern
         JSR START ;@ writes D5
         JSR STOP
         JSR START ;@ writes D5 AA
         PAD 15
         LDA #$AA
         NIB
STOP     CLOSE
START    OPEN $D5
         RTS

*== proved: a value from beyond the table is a warning
         LDY $06
         OPEN $D5
         PAD 19
         LDA CODES,Y
         STA Q6H,X ;! warning write-nibble beyond the table CODES
         CMP Q6L,X
         CLOSE
         DS \
CODES    HEX 96979A9B

*== proved strict: a caller's buffer is none
         LDY $06
         OPEN $D5
         PAD 19
         LDA $2000,Y
         NIB
         CLOSE

*== proved: promises about registers, flags, memory and switches
;@ ensures A in 0..15 ;@ ensures C = 1 ;@ ensures [$07] = slot*16 ;@ ensures X kept
;@ ensures Y kept ;@ ensures MOTOR = 0 ;@ ensures PHASE2 = 0 ;@ ensures [$08] kept
         LDA $C088,X ;? up to speed
         STX $07
         TYA
         PHA
         LDY #0
         PLA
         TAY
         AND #15
         SEC
         RTS

*== violated: a register that is not kept
;@ ensures Y kept
         LDA $06
         BNE DONE
         INY
DONE     RTS ;! error ensures Y kept

*== violated: a phase that was on at the start and is left so
;@ assume PHASE2 = 1 ;@ ensures PHASE2 = 0
         LDA $C080,X
         RTS ;! error ensures PHASE2

*== violated: WAIT as a tail call clears A ;! error ensures A = 1
;@ ensures A = 1
         CLD
         LDA #1
         JMP WAIT

*== unproved: code that is not followed may start the motor
;@ ensures MOTOR = 0
         LDA $C088,X
         JSR $9000 ;@ returns
         RTS ;! error ensures may not hold
