* expect: not-proved
* says: no entry reaches this store
* why: Three cells hold slots that the code tells apart, and the store after the RTS is never run.
         ORG $800
         LDX $06
         LDA $C088,X
         CPX $07
         BEQ SAME
         LDX $07
         LDA $C088,X
SAME     LDX $06
         CPX $08
         BEQ DONE
         LDX $08
         LDA $C088,X
DONE     RTS
         STA $C08D,X
         RTS
