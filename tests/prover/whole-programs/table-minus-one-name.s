* expect: violated
* never: move IDLE
* why: The read is DATA-1,Y. The advice names DATA, and not the RTS that lies at DATA-1.
         ORG $9CA
W        SEI
         LDA $C08D,X
         LDA $C08E,X
         LDY #8
         LDA #$D5
         STA $C08F,X
         ORA $C08C,X
         NOP
         BIT $00
LOOP     JSR IDLE
         NOP
         LDA DATA-1,Y
         STA $C08D,X
         ORA $C08C,X
         DEY
         BNE LOOP
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
DATA     HEX 96979A9B9D9E9FA6
