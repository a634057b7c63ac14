Option Explicit
Option Private Module

' A call that was written with no add-in loaded stays unbound until it is entered again, and one
' saved on another machine points at that machine's copy. Mending enters both under the bare name.

Private everyCall As Boolean
Private paused As Boolean
Private formerCalculation As Long
Private formerEvents As Boolean
Private unmended As Long
Private firstUnmended As String

Public Sub LccMendOnOpening(ByVal book As Workbook)
    If book.IsAddin Then Exit Sub
    ' An unbound call may show a stored value or lie in a branch not taken, so a cell cannot tell.
    ' A link to this add-in shows that the workbook's bare calls are bound already.
    LccMend book, Not IsLinkedHere(book)
End Sub

Public Sub LccMend(ByVal book As Workbook, ByVal bareCallsToo As Boolean)
    Dim sheet As Worksheet, definition As Object, wasSaved As Boolean
    everyCall = bareCallsToo
    unmended = 0
    wasSaved = book.Saved
    ' Whatever one sheet refuses, Excel's settings are put back below.
    On Error Resume Next
    For Each definition In book.Names
        MendName definition
    Next definition
    For Each sheet In book.Worksheets
        MendSheet sheet
    Next sheet
    If paused Then
        Application.Calculation = formerCalculation
        Application.EnableEvents = formerEvents
        book.Saved = wasSaved
        paused = False
    End If
    On Error GoTo 0
    If unmended = 0 Then Exit Sub
    If Application.Visible Then
        MsgBox unmended & " formula(s) in " & book.Name & " could not be bound to this add-in, " & _
            "first " & firstUnmended & ". Unprotect the sheet and choose Mend calls, or enter " & _
            "the formula again with no path before the function's name.", vbExclamation, "lcc-xl"
    End If
End Sub

Private Function IsLinkedHere(ByVal book As Workbook) As Boolean
    Dim links As Variant, link As Variant
    On Error GoTo unknown
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If LCase$(link) = LCase$(ThisWorkbook.FullName) Then IsLinkedHere = True
    Next link
unknown:
End Function

Private Sub MendName(ByVal definition As Object)
    Dim bare As String
    bare = LccBareFormula(definition.RefersTo)
    If Len(bare) = 0 Then Exit Sub
    If bare = definition.RefersTo And Not everyCall Then Exit Sub
    On Error GoTo refused
    Pause
    definition.RefersTo = bare
    Exit Sub
refused:
    If bare <> definition.RefersTo Then NoteUnmended definition.Name
End Sub

Private Sub MendSheet(ByVal sheet As Worksheet)
    Dim searched As Range, area As Range, formulas As Variant, down As Long, across As Long
    On Error Resume Next
    If sheet.ProtectContents Then
        Set searched = sheet.UsedRange
    Else
        Set searched = sheet.Cells.SpecialCells(xlCellTypeFormulas)
    End If
    On Error GoTo 0
    If searched Is Nothing Then Exit Sub
    For Each area In searched.Areas
        formulas = area.Formula
        If IsArray(formulas) Then
            For down = 1 To UBound(formulas, 1)
                For across = 1 To UBound(formulas, 2)
                    If Len(LccBareFormula(formulas(down, across))) > 0 Then MendCell area.Cells(down, across)
                Next across
            Next down
        ElseIf Len(LccBareFormula(formulas)) > 0 Then
            MendCell area
        End If
    Next area
End Sub

' The cell is an Object so that this compiles in an Excel that has no Formula2.
Private Sub MendCell(ByVal cell As Object)
    Dim before As String, bare As String, dynamic As Boolean, asText As Boolean, broken As Boolean
    On Error GoTo refused
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    Else
        dynamic = HasFormula2(cell)
    End If
    If dynamic Then before = cell.Formula2 Else before = cell.Formula
    bare = LccBareFormula(before)
    If Len(bare) = 0 Then Exit Sub
    broken = (bare <> before) Or ShowsUnknownName(cell.Value2)
    If Not (broken Or everyCall) Then Exit Sub
    If cell.Worksheet.ProtectContents And cell.Locked Then Err.Raise 1004
    Pause
    ' Entered into a cell that is formatted as text, a formula would become text.
    asText = (cell.NumberFormat = "@")
    If asText Then cell.NumberFormat = "General"
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = bare
    ElseIf dynamic Then
        cell.Formula2 = bare
    Else
        cell.Formula = bare
    End If
    GoTo finish
refused:
    If broken Then NoteUnmended cell.Worksheet.Name & "!" & cell.Address(False, False)
    Resume finish
finish:
    On Error Resume Next
    If asText Then cell.NumberFormat = "@"
End Sub

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = (Len(cell.Formula2) > 0)
End Function

Private Function ShowsUnknownName(ByVal shown As Variant) As Boolean
    If IsError(shown) Then ShowsUnknownName = (CStr(shown) = CStr(CVErr(xlErrName)))
End Function

' Only once there is something to mend: any other workbook is opened with nothing changed.
Private Sub Pause()
    If paused Then Exit Sub
    formerEvents = Application.EnableEvents
    paused = True
    Application.EnableEvents = False
    ' Excel has no calculation mode while no workbook is visible.
    On Error Resume Next
    formerCalculation = Application.Calculation
    Application.Calculation = xlCalculationManual
End Sub

Private Sub NoteUnmended(ByVal place As String)
    If unmended = 0 Then firstUnmended = place
    unmended = unmended + 1
End Sub
