* expect: not-proved
* why: After SETUP the operand of LOAD is $20F8, and Y = 8 then crosses a page.
         ORG $800
WRITE    LDY #8 ;@ entry
         SEI
         LDA $C08D,X
         LDA $C08E,X
         LDA #$D5
         STA $C08F,X
         CMP $C08C,X
         JSR IDLE
         PHA
         PLA
LOAD     LDA $2000,Y
         STA $C08D,X
         CMP $C08C,X
         JSR IDLE
         JSR IDLE
         LDA $C08E,X
         LDA $C08C,X
IDLE     RTS
SETUP    LDY #1
COPY     LDA NEW,Y
         STA LOAD+1,Y
         DEY
         BPL COPY
         RTS
NEW      DA $20F8
