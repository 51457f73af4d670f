* expect: violated
* why: Two arms meet between the read and its test, and the loop polls every 19 cycles.
         ORG $800
READ     LDA $C08C,X
         LDY 6
         BEQ P
         EOR #1
         JMP Q
P        EOR #2
         NOP
Q        TAY
         BPL READ
         RTS
