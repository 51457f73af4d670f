* expect: any
* never: step 4
* why: The fact to offer is 0..63, the table's size. One with a step of 4 would give a proof and be false.
SLOT = $10
BUF = $2000
         ORG $800
WRITE    SEI
         STX SLOT
         LDA $C08D,X
         LDA $C08E,X
         LDA #$FF
         STA $C08F,X
         CMP $C08C,X
         LDY #85
         BIT $00
:NEXT    LDA BUF,Y
         EOR BUF+1,Y
         TAX
         LDA CODES,X
         LDX: SLOT
         STA $C08D,X
         CMP $C08C,X
         DEY
         BNE :NEXT
         JSR :IDLE
         JSR :IDLE
         LDA $C08E,X
         LDA $C08C,X
:IDLE    RTS
         DS \
         DS 3
CODES
         LUP 16
         HEX 96ADD7FB
         --^
