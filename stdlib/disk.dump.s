* DUMPTRK: copies the nibbles under the head of a 5.25 drive to
* memory, as they come. 26 pages hold more than a turn.
*
* In:      A = pages to fill; BUFPTR; X = slot*16, the motor on
* Out:     BUFPTR just past the last nibble
* Changes: A, Y, DISKCNT
* Place:   keeps itself within a page
*
* A timed line gives its cycles, then the total since the last
* nibble was read.

         FITPAGE 28
DUMPTRK  STA DISKCNT     ;@ entry
         PHP
         SEI
         LDY #0
:AGAIN   NOP             ;2  15  a sync stays for 17
:POLL    LDA Q6L,X       ;4  19, or 29 on a new page
         BPL :POLL       ;2   2
         STA (BUFPTR),Y  ;6   8
         INY             ;2  10
         BNE :AGAIN      ;3  13, or 12
         INC BUFPTR+1    ;5  17
         DEC DISKCNT     ;5  22
         BNE :POLL       ;3  25
         PLP
         RTS
         ONEPAGE DUMPTRK
