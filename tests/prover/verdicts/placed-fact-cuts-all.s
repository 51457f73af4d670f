* args: --assume 'Y in 0..15 at LOAD'
* expect: not-proved
* why: Every run reaches LOAD with Y = 16, so no run keeps the fact.
         ORG $800
WRITE    SEI
         LDY #0
         LDA $C08D,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         NOP
         NOP
         BIT $00
LOOP     JSR IDLE
LOAD     LDA CODES,Y
         STA $C08D,X
         CMP $C08C,X
         INY
         CPY #17
         BNE LOOP
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
IDLE     RTS
         ORG $8F0
CODES    DS 16,$AA
NEXT     DFB $AA
