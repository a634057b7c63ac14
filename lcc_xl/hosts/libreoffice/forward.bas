Option VBASupport 1
Option Explicit

' With VBA support a reference arrives as a range. Without it, Calc would not call a function
' whose range holds an error, and would pass a TRUE cell as 1.

Global LccXlBridge As Object

Private Function LccXlCall(functionName As String, given)
    Dim request(), index As Long, cells As Object, answer
    ReDim request(UBound(given) + 1)
    request(0) = functionName
    For index = 0 To UBound(given)
        If IsArray(given(index)) Then
            request(index + 1) = given(index)
        ElseIf IsObject(given(index)) Then
            Set cells = given(index).CellRange
            ' This calculates the range's formulas now. Left to the bridge, one that calls this
            ' function again would re-enter the script's invoke method, which crashes Calc.
            cells.queryFormulaCells(com.sun.star.sheet.FormulaResult.ERROR)
            Set request(index + 1) = cells
        Else
            request(index + 1) = given(index)
        End If
    Next

    ' An unhandled error would open the Basic editor once for every cell.
    On Error GoTo unreachable
    If LccXlBridge Is Nothing Then Set LccXlBridge = LccXlScript()
    answer = LccXlBridge.invoke(request, Array(), Array())
    If IsArray(answer) Then LccXlCall = LccXlGrid(answer) Else LccXlCall = answer
    Exit Function
unreachable:
    ' Basic cannot make an error value, but Calc takes an array of three dimensions for #VALUE!.
    Dim nothingToShow(0, 0, 0)
    If functionName = "LCC_WHY" Then
        LccXlCall = "LibreOffice cannot run its own Python: start it from the desktop, " & _
            "with no Python environment active, or run lcc-xl doctor."
    Else
        LccXlCall = nothingToShow
    End If
End Function

Private Function LccXlScript() As Object
    Dim factory As Object
    Set factory = GetDefaultContext().getValueByName( _
        "/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory")
    Set LccXlScript = factory.createScriptProvider("").getScript( _
        "vnd.sun.star.script:{script}$call?language=Python&location=user")
End Function

Private Function LccXlGrid(rowList)
    Dim grid(), oneRow, down As Long, across As Long
    ReDim grid(UBound(rowList), UBound(rowList(0)))
    For down = 0 To UBound(rowList)
        oneRow = rowList(down)
        For across = 0 To UBound(oneRow)
            grid(down, across) = oneRow(across)
        Next
    Next
    LccXlGrid = grid
End Function
