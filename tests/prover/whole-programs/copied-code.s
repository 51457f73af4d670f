* expect: proved
* why: The usual Merlin way to run code elsewhere: a label, a new ORG, and a loop that copies.
         ORG $800
MOVE     LDY #$30
COPY     LDA SRC,Y
         STA $300,Y
         DEY
         BPL COPY
         JMP WRITE
SRC
         ORG $300
WRITE    NOP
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
