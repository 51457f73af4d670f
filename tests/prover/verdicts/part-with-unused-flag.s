* expect: not-violated
* why: The only caller clears $06, so the BMI is never taken.
         ORG $800
MAIN     SEI
         LDX #$60
         LDA #0
         STA $06
         JSR WRITE
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
WRITE    SEI
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         BIT $06
         BMI :S
         NOP
:S       JSR IDLE
         NOP
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
