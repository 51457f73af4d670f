* expect: not-violated
* says: \[SLOT\] = slot\*16
* why: The slot is in a cell, and is combined with a phase number. A value that is no slot is no witness.
SLOT = $FD
PHASE = $FE
         ORG $800
RELEASE  LDA PHASE
         AND #3
         ASL
         ORA SLOT
         TAX
         LDA $C080,X
         RTS
