* expect: not-proved
* why: The polling loop has two reads, 18 and 19 cycles apart, so nibbles slip past.
         ORG $800
READ     LDY #0
POLL     LDA $C08C,X
         BMI GOT
         JSR IDLE
         LDA $C08C,X
         BMI GOT
         JSR IDLE
         BPL POLL
GOT      STA $2000,Y
         INY
         BNE POLL
IDLE     RTS
