* 5.25: erasing and formatting the track under the head. Needs
* disk.motor, disk.field, disk.read and disk.write.
*
* For both routines:
* In:      X = slot*16, the motor on, phase 1 off

* ERASETRK: fills the track with syncs, for a turn and 5% more.
*
* Out:     C = 1 and A = ERRPROT if the disk is protected
* Changes: A, Y, DISKCNT
* Place:   keeps itself within a page

         FITPAGE 56
ERASETRK PHP             ;@ entry
         SEI
         LDA #21         ;times 256 syncs
         STA DISKCNT
         LDY #1
         JSR BEGINWR     ;   19, with A = $FF and Y = 0
         BCS :LOCKED     ;2  21
         DELAY 5         ;5  26
:SAME    DELAY 9         ;9  35
:SYNC    STA Q6H,X       ;5  40
         ORA Q6L,X       ;4   4
         DELAY 17        ;17 21
         DEY             ;2  23
         BNE :SAME       ;3  26, or 25
         DEC DISKCNT     ;5  30
         NOP             ;2  32
         BNE :SYNC       ;3  35
         JMP ENDWR
:LOCKED  JMP WRLOCKED
         ONEPAGE ERASETRK

* FMTTRACK: lays out 16 sectors of zeros and reads them back.
* If they do not fit, it tries again with shorter gaps, and
* keeps that length in FMTGAP for the tracks to come.
*
* In:      A = track number to write, Y = volume
* Out:     C = 1 and A = ERRPROT, ERRFIT, or an error of reading
* Changes: A, Y, NIBBUF, every cell of disk.defs but BUFPTR
* Place:   anywhere

FMTWIDE  EQU 16          ;syncs between sectors, at first
FMTTIGHT EQU 5           ;and at the least
FMTGAP   DFB FMTWIDE
FMTTRK   DS  1
FMTVOL   DS  1
FMTSECT  DS  1

FMTTRACK STA FMTTRK
         STY FMTVOL
         PHP
         SEI
:TRY     JSR LAYTRACK
         BCS :FAIL

* Sector 0 must come next, and no sooner than after a gap.

         LDA FMTGAP
         LSR
         JSR DISKWAIT
         JSR RDADDR
         BCC :WHICH
         CMP #ERRNOADDR
         BEQ :FAIL
         BNE :SHRINK     ;always
:WHICH   LDA ADDRSECT
         BEQ :FITS
:SHRINK  DEC FMTGAP
         LDA FMTGAP
         CMP #FMTTIGHT
         BCS :TRY
         LDA #FMTWIDE
         STA FMTGAP
         LDA #ERRFIT
:FAIL    PLP
         SEC
         RTS

* Verify every other sector, which leaves time for the checksum:
* 1, 3 ... 15, then 2, 4 ... 14 and 0.

:FITS    LDY #1
:VERIFY  STY FMTSECT
         TYA
         AND #15
         TAY
         LDA FMTTRK
         JSR FINDSECT
         BCS :FAIL
         JSR RDDATA
         BCS :FAIL
         JSR UNCHAIN
         BCS :FAIL
         LDY FMTSECT
         INY
         INY
         CPY #17
         BCC :VERIFY
         BNE :GOOD
         LDY #2
         BNE :VERIFY     ;always
:GOOD    PLP
         CLC
         RTS

* Erases the track and writes the sectors, with FMTGAP's gaps.

LAYTRACK LDA TONIBBLE    ;zeros encode as 343 of these
         LDY #172
:FILL    STA NIBBUF-1,Y
         STA NIBBUF+170,Y
         DEY
         BNE :FILL
         STY ADDRSECT
         LDA FMTTRK
         STA ADDRTRK
         LDA FMTVOL
         STA ADDRVOL
         JSR ERASETRK
         BCS :DONE
:SECTOR  LDY FMTGAP
         JSR WRADDR
         BCS :DONE
         JSR WRDATA
         BCS :DONE
         INC ADDRSECT
         LDA ADDRSECT
         CMP #16
         BNE :SECTOR
         CLC
:DONE    RTS
