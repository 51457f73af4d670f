* expect: not-violated
* why: The only caller turns Q6 on before the call.
         ORG $800
MAIN     SEI
         LDX #$60
         LDA $C08D,X
         JSR WRITE
         LUP 1600
         NOP
         --^
         JMP ($3F0)
         DS \
WRITE    SEI
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         LDY #4
:D       DEY
         BNE :D
         NOP
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
