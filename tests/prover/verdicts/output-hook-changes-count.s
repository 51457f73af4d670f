* expect: not-proved
* why: COUT runs the program's own hook, which adds one to the count.
         ORG $800
MAIN     LDA #<HOOK
         STA $36
         LDA #>HOOK
         STA $37
         LDA #4
         STA $300
         JSR $FDED
         LDX #$60
         LDY $300
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
WAIT     DEY
         BNE WAIT
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
HOOK     INC $300
         RTS
