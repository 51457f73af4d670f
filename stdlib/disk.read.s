* 5.25: finding and reading fields. Needs disk.field.
*
* For every routine here:
* In:      X = slot*16, the motor on, interrupts masked
* Place:   each timed part keeps itself within a page
*
* A timed line gives its cycles, then the total since the last
* nibble was read. The next poll must come after 9 to 31, and
* after 17 at least if that nibble was a sync.

* GETNIB: waits for the next nibble and returns it in A. Between
* two calls the caller has 13 cycles.

         FITPAGE 6
GETNIB   LDA Q6L,X       ;4, and 6 for the JSR
         BPL GETNIB      ;2   2  a poll every 7
         RTS             ;6   8
         ONEPAGE GETNIB

* RDADDR: reads the next address field.
*
* Out:     ADDRVOL, ADDRTRK, ADDRSECT; or C = 1 and A =
*          ERRNOADDR or ERRADDR
* Changes: A, Y, DISKCNT, DISKTMP

         FITPAGE 98
RDADDR   LDA #26         ;@ entry
         STA DISKCNT     ;26*256 nibbles are over a turn
         LDY #0
:HUNT    INY             ;2  11, or 17 after a GETNIB
         BNE :POLL       ;3  14 or 20
         DEC DISKCNT     ;5  18 or 24
         BEQ :NONE       ;2  20 or 26
:POLL    LDA Q6L,X       ;4  18 to 30
         BPL :POLL       ;2   2
         CMP ADDRMARK    ;4   6
         BNE :HUNT       ;2   8, or 9 if taken
         JSR GETNIB      ;10 18
         CMP ADDRMARK+1  ;4  12
         BNE :HUNT       ;2  14
         JSR GETNIB      ;10 24
         CMP ADDRMARK+2  ;4  12
         BNE :HUNT       ;2  14
         LDY #3          ;2  16
:PAIR    JSR GETNIB      ;10 26, then 31
         SEC             ;2  10
         ROL             ;2  12  the odd bits
         STA DISKTMP     ;3  15
         JSR GETNIB      ;10 25
         AND DISKTMP     ;3  11  and the even ones
         STA ADDRSUM,Y   ;5  16
         DEY             ;2  18
         BPL :PAIR       ;3  21
         JSR GETNIB      ;10 30
         CMP ADDREND     ;4  12
         BNE :BAD        ;2  14
         JSR GETNIB      ;10 24
         EOR ADDREND+1
         BNE :BAD
         LDA ADDRVOL
         EOR ADDRTRK
         EOR ADDRSECT
         EOR ADDRSUM
         BNE :BAD
         CLC
         RTS
:NONE    LDA #ERRNOADDR
         SEC
         RTS
:BAD     LDA #ERRADDR
         SEC
         RTS
         ONEPAGE RDADDR

* FINDSECT: waits for a sector's address field to pass. Call
* RDDATA or WRDATA next, at once.
*
* In:      A = track, Y = physical sector
* Out:     C = 1 and A = ERRNOADDR, ERRTRACK or ERRNOSECT
* Changes: as RDADDR

FINDTRK  DS  1
FINDNUM  DS  1
FINDLEFT DS  1

FINDSECT STA FINDTRK
         STY FINDNUM
         LDA #40         ;fields: over two turns
         STA FINDLEFT
:NEXT    JSR RDADDR
         BCS :UNREAD
         LDA ADDRTRK
         CMP FINDTRK
         BNE :ASTRAY
         LDA ADDRSECT
         CMP FINDNUM
         BNE :OTHER
         CLC
         RTS
:UNREAD  CMP #ERRNOADDR
         BEQ :FAIL
:OTHER   DEC FINDLEFT
         BNE :NEXT
         LDA #ERRNOSECT
         BNE :FAIL       ;always
:ASTRAY  LDA #ERRTRACK
:FAIL    SEC
         RTS

* RDDATA: reads the data field that follows an address field
* into NIBBUF, for DECODE to check and unpack.
*
* Out:     C = 1 and A = ERRNODATA or ERRDATAEND
* Changes: A, Y

         FITPAGE 75
RDDATA   LDY #32         ;@ entry
:HUNT    DEY             ;2  17
         BEQ :NONE       ;2  19
         JSR GETNIB      ;10 29
         CMP DATAMARK    ;4  12
         BNE :HUNT       ;2  14, or 15 if taken
         JSR GETNIB      ;10 24
         CMP DATAMARK+1  ;4  12
         BNE :HUNT       ;2  14
         JSR GETNIB      ;10 24
         CMP DATAMARK+2  ;4  12
         BNE :NONE       ;2  14  the next sector's address
         LDY #256-87     ;2  16
:FIRST   JSR GETNIB      ;10 26, then 28
         STA NIBBUF+87-256,Y ;5 13
         INY             ;2  15
         BNE :FIRST      ;3  18
:REST    JSR GETNIB      ;10 27, then 28
         STA NIBBUF+87,Y ;5  13
         INY             ;2  15
         BNE :REST       ;3  18
         JSR GETNIB      ;10 27
         CMP DATAEND     ;4  12
         BNE :BAD        ;2  14
         JSR GETNIB      ;10 24
         CMP DATAEND+1
         BNE :BAD
         CLC
         RTS
:NONE    LDA #ERRNODATA
         SEC
         RTS
:BAD     LDA #ERRDATAEND
         SEC
         RTS
         ONEPAGE RDDATA
