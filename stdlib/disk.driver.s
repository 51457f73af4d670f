* 5.25: reading and writing a sector. Needs disk.motor,
* disk.seek, disk.field, disk.read and disk.write.
*
* READSECT and WRITESECT seek the track, and try four times,
* with a RECAL after the second. They keep up with every third
* physical sector.
*
* In:      A = track, 0 to 39; Y = physical sector, 0 to 15;
*          BUFPTR = 256 bytes; X = slot*16, the motor on
* Out:     C = 0; or C = 1 and A = the last try's error, and
*          then neither the disk nor the buffer has changed
* Changes: A, Y, NIBBUF, every cell of disk.defs but BUFPTR
* Place:   anywhere

RWTRACK  DS  1
RWSECTOR DS  1
RWWRITE  DS  1           ;bit 7: writing
RWTRIES  DS  1

WRITESECT SEC
         BCS RWSECT      ;always
READSECT CLC
RWSECT   ROR RWWRITE
         STA RWTRACK
         STY RWSECTOR
         CMP #40
         BCS :RANGE
         CPY #16
         BCS :RANGE
         BIT RWWRITE
         BPL :READY
         JSR SENSEWP
         BCS :DONE
         JSR ENCODE
:READY   LDA #4
         STA RWTRIES
:TRY     LDA RWTRACK
         JSR SEEK
         JSR RWONCE
         BCC :DONE
         DEC RWTRIES
         BEQ :DONE
         LDA RWTRIES
         CMP #2
         BNE :TRY
         JSR RECAL
         JMP :TRY
:RANGE   LDA #ERRRANGE
:DONE    RTS

* One try. No interrupt may come between the two fields.

RWONCE   PHP
         SEI
         LDA RWTRACK
         LDY RWSECTOR
         JSR FINDSECT
         BCS :FAIL
         BIT RWWRITE
         BPL :READ
         JSR WRDATA
         BCS :FAIL
         PLP
         CLC
         RTS
:READ    JSR RDDATA
         BCS :FAIL
         PLP
         JMP DECODE
:FAIL    PLP
         SEC
         RTS

* The physical sector for each sector number of DOS 3.3, and for
* each half block of a ProDOS or Pascal track.

DOSSKEW  DFB 0,13,11,9,7,5,3,1,14,12,10,8,6,4,2,15
PROSKEW  DFB 0,2,4,6,8,10,12,14,1,3,5,7,9,11,13,15
