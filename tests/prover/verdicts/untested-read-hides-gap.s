* args: --strict
* expect: not-proved
* why: Each nibble takes 49 cycles. The CMP $C08C,X between is never tested, and so is no poll.
         ORG $800
READ     LDY #0
POLL     LDA $C08C,X
         BPL POLL
         STA $2000,Y
         JSR IDLE
         CMP $C08C,X
         JSR IDLE
         INY
         BNE POLL
IDLE     RTS
