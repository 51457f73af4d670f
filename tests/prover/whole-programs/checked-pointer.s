* expect: proved
* why: A pointer that has been tested for null is still the caller's.
         ORG $800
WRITE    LDA $07
         BEQ IDLE
         LDY #0
         LDA ($06),Y
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
         NOP
         LDA #$AA
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
