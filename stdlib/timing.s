* Macros for exact delays and for keeping code and tables
* inside a page. Load them with: USE timing
*
* A macro sets each of its variables only once, since Merlin 8
* would use the last value on every line of the macro.

* DELAY n
* Takes exactly n cycles, for n = 0 or 2 to 255, at any address.
* Changes: no register or flag; from 7 cycles up, the stack
*          byte below S
* Size:    about 2 bytes for every 7 cycles

DELAY    MAC
]DWANT   =   ]1
         DO  ]DWANT/256
         ERR 1           ;DELAY takes 0, or 2 to 255
         ELSE
         DO  ]DWANT-1
         DO  ]DWANT/7*7+1-]DWANT
]DPAIRS  =   ]DWANT/7
         ELSE
]DPAIRS  =   ]DWANT/7-1  ;leave 8 over, never 1
         FIN
]DREST   =   0-]DPAIRS*7+]DWANT
         LUP ]DPAIRS
         PHP             ;3
         PLP             ;4
         --^
         DO  ]DREST&1
         JMP *+3         ;3
]DNOPS   =   ]DREST-3/2
         ELSE
]DNOPS   =   ]DREST/2
         FIN
         LUP ]DNOPS
         NOP             ;2
         --^
         ELSE
         ERR 1           ;no instruction takes 1 cycle
         FIN
         FIN
         <<<

* The counted loop of DELAYX (]2 = 1) and DELAYY. With the load,
* its first turn takes 6 cycles, and each of ]DTURNS more takes
* 5, or 6 if the branch crosses a page. 2 to 7 are left over.

COUNTOFF MAC
]DTOTAL  =   ]1
         DO  ]DTOTAL-8/1280
         ERR 1           ;a loop takes 8 to 1287 cycles
         ELSE
]DTURN   =   *+2&$FF+3/256+5
]DTURNS  =   ]DTOTAL-8/]DTURN
         DO  ]2
         LDX #]DTURNS+1
         DEX
         ELSE
         LDY #]DTURNS+1
         DEY
         FIN
         BNE *-1
         DELAY 0-]DTURNS*]DTURN+]DTOTAL-6
         FIN
         <<<

* DELAYX n, DELAYY n
* Take exactly n cycles, for n = 8 to 1287, at any address.
* Changes: X (or Y) to 0, N and Z; the stack byte below S
* Size:    6 to 9 bytes

DELAYX   MAC
         COUNTOFF ]1;1
         <<<

DELAYY   MAC
         COUNTOFF ]1;0
         <<<

* SAMEPAGE label
* Put it after a branch to the label, or at the label of a
* forward branch with the address that follows that branch.
* Stops the assembly if the branch would cross a page.

SAMEPAGE MAC
         ERR ]1!*&$FF00  ;a timed branch crosses a page
         <<<

* ONEPAGE label
* Put it after a table or a routine. Stops the assembly unless
* every byte from the label on lies in one page.

ONEPAGE  MAC
]DSTART  =   ]1
         ERR *-1!]DSTART&$FF00 ;this must fit in one page
         <<<

* FITPAGE n
* Moves on to the next page if the next n bytes would cross
* one. The filler is not code: nothing may run into it.

FITPAGE  MAC
         DO  ]1+*-1!*&$FF00
         DS  \
         FIN
         <<<
