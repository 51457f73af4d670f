* expect: proved
* why: The boot code disarms itself by storing an RTS over its first byte.
         ORG $800
BOOT     LDA #$60
         STA BOOT
         TAX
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
