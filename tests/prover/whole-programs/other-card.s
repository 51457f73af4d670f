* args: --entry WRITE --allow SEND=coverage
* expect: proved
* why: SEND stores to a serial card at $C08F,X.
         ORG $800
WRITE    SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X
         CMP $C08C,X
         LDY #8
         BIT $00
:NEXT    JSR :IDLE
         NOP
         NOP
         LDA #$D7
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE :NEXT
         JSR :IDLE
         JSR :IDLE
         LDA $C08E,X
         LDA $C08C,X
:IDLE    RTS
SEND     STA $C08F,X
         RTS
