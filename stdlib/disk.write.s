* 5.25: writing fields. Needs disk.field.
*
* For every routine here:
* In:      X = slot*16, the motor on, phase 1 off
* Out:     C = 1 and A = ERRPROT if the disk is protected
* Place:   each timed part keeps itself within a page
*
* They mask interrupts while they write. A timed line gives its
* cycles, then the total since the last store.

* WRADDR: writes a gap and an address field, wherever the disk
* happens to be.
*
* In:      Y = syncs in the gap (0 for 256); ADDRVOL, ADDRTRK,
*          ADDRSECT
* Writes:  FF*1+ D5 AA 96 <4and4>*8 DE AA EB
* Changes: A, Y, ADDRSUM, DISKCNT, DISKSLOT

         FITPAGE 83
WRADDR   STY DISKCNT     ;@ entry
         STX DISKSLOT
         LDA ADDRVOL
         EOR ADDRTRK
         EOR ADDRSECT
         STA ADDRSUM
         LDX #0
         LDY #6
:SPLIT   LDA ADDRSUM,X   ;4-and-4, from the last pair back
         ORA #$AA
         STA ADDRNIBS+1,Y
         LDA ADDRSUM,X
         LSR
         ORA #$AA
         STA ADDRNIBS,Y
         INX
         DEY
         DEY
         BPL :SPLIT
         LDX DISKSLOT
         LDY DISKCNT
         PHP
         SEI
         JSR BEGINWR     ;   19, with Y = 0
         BCS :LOCKED     ;2  21
         DELAY 10        ;10 31  the last sync gets 40
:NEXT    LDA ADDRMARK,Y  ;4  27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         DELAY 12        ;12 16
         INY             ;2  18
         CPY #14         ;2  20
         BNE :NEXT       ;3  23, or 22 on leaving
         JMP ENDWR       ;3  25
:LOCKED  JMP WRLOCKED
         ONEPAGE WRADDR

* WRDATA: writes five syncs and the data field in NIBBUF, which
* ENCODE fills. Call it straight after FINDSECT or WRADDR.
*
* Writes:  FF*5 D5 AA AD <6and2>*343 DE AA EB
* Changes: A, Y

         FITPAGE 70
WRDATA   PHP             ;@ entry
         SEI
         LDY #5
         JSR BEGINWR     ;   19
         BCS WRLOCKED    ;2  21
         LDY #<DATAMARK  ;2  23
         DELAY 6         ;6  29  the last sync gets 40
:FIRST   NOP             ;2  23
         LDA DATAMARK&$FF00,Y ;4 27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         DELAY 12        ;12 16
         INY             ;2  18
         BNE :FIRST      ;3  21, or 20 at the page's end
         DELAY 3         ;3  23
:SECOND  LDA DATAMARK&$FF00+256,Y ;4 27
         STA Q6H,X       ;5  32
         ORA Q6L,X       ;4   4
         DELAY 12        ;12 16
         INY             ;2  18
         CPY #<DATAEND+3 ;2  20
         BNE :SECOND     ;3  23, or 22
         DELAY 3         ;3  25
         ONEPAGE WRDATA

* The two ways out of a writer, which has pushed the flags.

ENDWR    DELAY 4         ;4  29
         LDA Q7L,X       ;4  33  all eight bits are out
         PLP
         CLC
         RTS

WRLOCKED LDA Q6L,X
         LDA #ERRPROT
         PLP
         SEC
         RTS

* BEGINWR: senses, and unless the disk is protected (C = 1),
* starts writing with Y syncs. It returns 19 cycles after the
* last store, still writing, with A = $FF and Y = 0.

         FITPAGE 44
BEGINWR  LDA Q6H,X       ;sensing also resets the sequencer
         LDA Q7L,X
         ASL
         BCS :DONE
         LDA #$FF
         STA Q7H,X       ;the first sync starts the clock
         ORA Q6L,X       ;4   4
         JMP :COUNT      ;3   7
:SYNC    DELAY 23        ;23 35
         STA Q6H,X       ;5  40
         ORA Q6L,X       ;4   4
         DELAY 3         ;3   7
:COUNT   DEY             ;2   9
         BNE :SYNC       ;3  12, or 11
         NOP             ;2  13
:DONE    RTS             ;6  19
         ONEPAGE BEGINWR
