* 3.5: the IIgs's IWM, and the drive's status bits and commands.
*
* For every routine of the iwm files:
* In:      emulation mode, bank 0, direct page 0
* Changes: A, Y, DISKTMP; X is kept
* Place:   anywhere

* SEL35: puts selector A on the drive's lines. From bit 0 up,
* its bits are CA2, SEL, CA0 and CA1.

SEL35    STA DISKTMP
         LDA LSTRBOFF
         LDY #CA2OFF-CA0OFF
         JSR :LINE
         LDA DISKREG
         ASL
         LSR DISKTMP
         ROR             ;the next bit replaces bit 7
         STA DISKREG
         LDY #0
         JSR :LINE
         LDY #CA1OFF-CA0OFF
:LINE    LSR DISKTMP
         BCC :THROW
         INY             ;on is the address after off
:THROW   LDA CA0OFF,Y
         RTS

* STAT35: reads status bit A, one of ST35...
*
* Out:     the bit in N, and in bit 7 of A

STAT35   JSR SEL35
         LDA IWMQ6H
         LDA IWMQ7L
         LDY IWMQ6L
         AND #$80
         RTS

* CONT35: gives command A, one of DO35...

CONT35   JSR SEL35
         LDA LSTRBON
         LDA LSTRBOFF
         RTS

* WAIT35: waits for a status bit, a few seconds at most.
*
* In:      A = one of ST35..., plus $80 to wait for 1, not 0
* Out:     C = 1 and A = ERRNODISK if it never came

WANT35   DS  1
LEFT35   DS  2

WAIT35   STA WANT35
         LDA #0
         STA LEFT35
         STA LEFT35+1
:ASK     LDA WANT35
         JSR STAT35
         EOR WANT35
         ASL
         BCC :DONE
         DEC LEFT35
         BNE :ASK
         DEC LEFT35+1
         BNE :ASK
         LDA #ERRNODISK
:DONE    RTS

* SETIWM: turns the drive off and sets the mode register to A.
* A store while a drive is still running on would write on its
* disk, so this waits for the drive to stop first.

SETIWM   STA DISKTMP     ;@ entry
;@ ensures X kept
;@ ensures MOTOR = 0
         LDA IWMOFF
         LDA IWMQ7L
         LDA IWMQ6H
:CHECK   LDA IWMQ7L      ;the status holds the mode
         TAY
         EOR DISKTMP
         AND #$1F
         BEQ :DONE
         TYA
         AND #$20        ;is a drive enabled?
         BNE :CHECK
         LDA DISKTMP
         STA IWMQ7H
         JMP :CHECK
:DONE    LDA IWMQ6L
         RTS

* OPEN35: gives slot 6 to the IWM, goes to fast speed, and
* starts 3.5 drive A, 1 or 2. Call CLOSE35 afterwards, even if
* this fails.
*
* Out:     C = 1 and A = ERRNODISK if the drive is empty

OLDSLOTS DS  1
OLDSPEED DS  1
OLDDISK  DS  1

OPEN35   PHA
         LDA SLTROMSEL
         STA OLDSLOTS
         AND #$BF
         STA SLTROMSEL
         LDA CYAREG
         STA OLDSPEED
         AND #$FB        ;no slowing down for slot 6
         ORA #$80
         STA CYAREG
         LDA #MODE35
         JSR SETIWM
         JSR LINESOFF
         LDA DISKREG
         STA OLDDISK
         ORA #$40
         STA DISKREG
         PLA
         LSR             ;0 for drive 1, 1 for drive 2
         AND #1
         TAY
         LDA IWMDRIVE1,Y
         LDA IWMON
         LDA #ST35DISK
         JSR STAT35
         BMI :EMPTY
         LDA #DO35START
         JSR CONT35
         LDA #ST35READY
         JMP WAIT35
:EMPTY   LDA #ERRNODISK
         SEC
         RTS

* CLOSE35: stops the drive and undoes OPEN35. It keeps A and the
* flags, so that an error can be passed on.

CLOSE35  PHP
         PHA
         LDA #DO35STOP
         JSR CONT35
         LDA #MODE525
         JSR SETIWM
         JSR LINESOFF
         LDA OLDDISK
         STA DISKREG
         LDA OLDSPEED
         STA CYAREG
         LDA OLDSLOTS
         STA SLTROMSEL
         PLA
         PLP
         RTS

* To a 5.25 drive these four lines are its stepper phases.

LINESOFF LDA LSTRBOFF
         LDA CA0OFF
         LDA CA1OFF
         LDA CA2OFF
         RTS
