* Polls, gaps and steps.

*== proved: a hunt, then data at the longest safe gap
HUNT     LDA Q6L,X
         BPL HUNT
         CMP #$D5
         BNE HUNT
         LDY #0
DATA     LDA Q6L,X
         BPL DATA
         STA $2000,Y
         PAD 15
         INY
         BNE DATA
         RTS

*== proved: a gap of 32
         LDY #0
DATA     LDA Q6L,X ;! warning read-gap 32 cycles
         BPL DATA
         STA $2000,Y
         PAD 16
         INY
         BNE DATA
         RTS

*== violated: a gap of 34
         LDY #0
DATA     LDA Q6L,X ;! error read-gap a nibble is lost
         BPL DATA
         STA $2000,Y
         PAD 18
         INY
         BNE DATA
         RTS

*== violated: a gap of 8
FIRST    LDA Q6L,X
         BPL FIRST
         NOP
SECOND   LDY Q6L,X ;! error read-gap read twice
         BPL SECOND
         RTS

*== proved: a long gap before a hunt
FIRST    LDA Q6L,X
         BPL FIRST
         PAD 50
HUNT     LDA Q6L,X
         BPL HUNT
         CMP #$D5
         BNE HUNT
         RTS

*== violated: a long gap behind a prologue of the program's own
HUNT     LDA Q6L,X
         BPL HUNT
         CMP #$D4
         BNE HUNT
         PAD 40
NEXT     LDA Q6L,X ;! error read-gap a track that holds D4
         BPL NEXT
         RTS

*== proved: a poll over a page
         JMP POLL
         DS $8FD-*
POLL     LDA Q6L,X ;! warning read-poll every 8 cycles
         BPL POLL
         RTS

*== violated: a poll of 9 cycles
POLL     NOP
         LDA Q6L,X ;! error read-poll every 9 cycles
         BPL POLL
         RTS

*== proved strict: steps of 5800 cycles
         LDA $C081,X
         LDA #45
         JSR WAIT
         PAD 111
         LDA $C083,X
         LDA #$56
         JSR WAIT
         LDA $C082,X
         LDA $C080,X
         RTS

*== proved: a step of 5749
         LDA $C081,X
         LDA #45
         JSR WAIT
         PAD 60
         LDA $C080,X ;! warning step-time 5749 cycles
         RTS

*== proved strict: a step of 5799, which is the fastest that DOS 3.3 makes
         LDA $C081,X
         LDA #45
         JSR WAIT
         PAD 110
         LDA $C080,X
         RTS

*== proved: a step whose wait is an input
;@ assume A in 45..255
         CMP $C081,X
         JSR WAIT
         LDA $C080,X ;! warning step-time A = $2D
         RTS

*== proved strict: one polling routine that hunts for a mark held in memory, then reads data
         JSR FIELD
         PAD 60
FIELD    JSR NEXT
         CMP $06
         BNE FIELD
         JSR NEXT
         RTS
NEXT     LDA Q6L,X
         BPL NEXT
         RTS

*== violated: the same, late for the data
FIELD    JSR NEXT
         CMP $06
         BNE FIELD
         PAD 20
         JSR NEXT
         RTS
NEXT     LDA Q6L,X ;! error read-gap 43 cycles
         BPL NEXT
         RTS

*== proved strict: a poll that shares its head with the counted loops round it
         LDY #0
         STY $06
         LDA #$20
         STA $07
POLL     LDA Q6L,X
         BPL POLL
         STA ($06),Y
         INY
         BNE POLL
         INC $07
         LDA $07
         CMP #$40
         BCC POLL
         RTS
