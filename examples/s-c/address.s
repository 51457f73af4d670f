1000 * Writes a gap and an address field, in the syntax of the
1010 * S-C Macro Assembler.
1020 *
1030 * In:      X = slot*16, the motor on; VOLUME, TRACK, SECTOR
1040 * Out:     C = 1 if the disk is write protected
1050 * Changes: A, Y, SUM
1060 * Place:   no loop may cross a page, nor FIELD
1070 *
1080        .IN switches.sc
1090 VOLUME .EQ $06
1100 TRACK  .EQ $07
1110 SECTOR .EQ $08
1120 SUM    .EQ $09
1130 *
1140 * Splits the byte at ]1 into two nibbles of FIELD.
1150        .MA SPLIT
1160        LDA ]1
1170        ORA #$AA
1180        STA FIELD+]2+1
1190        LDA ]1
1200        LSR
1210        ORA #$AA
1220        STA FIELD+]2
1230        .EM
1240 *
1250        .OR $0300
1260 WRITE.ADDRESS
1270        LDA VOLUME     ;@ entry
1280        EOR TRACK
1290        EOR SECTOR
1300        STA SUM
1310        >SPLIT VOLUME,3
1320        >SPLIT TRACK,5
1330        >SPLIT SECTOR,7
1340        >SPLIT SUM,9
1350        PHP
1360        SEI
1370        LDA Q6H,X
1380        LDA Q7L,X
1390        BMI .4
1400        LDY #15
1410        LDA #$FF
1420        STA Q7H,X      CYCLES, THEN THE TOTAL:
1430        ORA Q6L,X      4   4
1440        BIT SUM        3   7
1450        NOP            2   9
1460 .1     JSR .3         12 21
1470        JSR .3         12 33
1480        NOP            2  35
1490        STA Q6H,X      5  40
1500        ORA Q6L,X      4   4
1510        DEY            2   6
1520        BNE .1         3   9, OR 8 ON LEAVING
1530        PHA            3  11
1540        PLA            4  15
1550        BIT >SUM       4  19  FORCED ABSOLUTE
1560 .2     JSR .3         12 23, OR 31 AFTER A SYNC
1570        LDA FIELD,Y    4  27
1580        STA Q6H,X      5  32
1590        ORA Q6L,X      4   4
1600        INY            2   6
1610        CPY #14        2   8
1620        BNE .2         3  11, OR 10
1630        JSR .3         12 22
1640        PHA            3  25
1650        PLA            4  29
1660        LDA Q7L,X      4  33
1670        PLP
1680        CLC
1690 .3     RTS
1700 .4     LDA Q6L,X
1710        PLP
1720        SEC
1730        RTS
1740 *
1750 FIELD  .HS D5AA96
1760        .BS 8
1770        .HS DEAAEB
