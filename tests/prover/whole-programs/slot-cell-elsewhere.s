* expect: proved
* lists: \[SLOT\] = slot\*16
* why: STOP copies SLOT straight to the controller's index, so it is the slot in RELEASE too.
SLOT = $FD
         ORG $800
RELEASE  AND #3
         ASL
         ORA SLOT
         TAX
         LDA $C080,X
         RTS
STOP     LDX SLOT
         LDA $C088,X
         RTS
