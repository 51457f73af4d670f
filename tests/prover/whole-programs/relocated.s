* expect: proved
* why: An installer copies the driver to where it runs, then calls it.
         ORG $800
INSTALL  LDY #0
:COPY    LDA IMAGE,Y
         STA $D000,Y
         INY
         CPY #LAST-WRITE
         BNE :COPY
         JMP WRITE
IMAGE
         ORG $D000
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
LAST
