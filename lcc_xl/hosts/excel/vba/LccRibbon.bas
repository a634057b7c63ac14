Option Explicit
Option Private Module

' Runs lcc-xl new in the server, into a folder of its own, and opens an unsaved copy.
Public Sub LccOnNew(control As IRibbonControl)
    Dim server As Object, files As Object, book As Workbook, folder As String, status As Long
    On Error GoTo failed
    Set server = LccServer()
    Set files = CreateObject("Scripting.FileSystemObject")
    folder = files.CreateFolder(files.BuildPath(files.GetSpecialFolder(2).Path, files.GetTempName())).Path
    status = server.Var(server.Call(server.Module("lcc_xl.cli"), "main", _
        server.Tuple(server.List("new", CStr(control.Tag), "-o", CStr(folder)))))
    If status = 0 Then
        Set book = Application.Workbooks.Add(files.BuildPath(folder, control.Tag & ".xlsx"))
        LccMend book, True
    Else
        MsgBox "The template was not made. To see why, run lcc-xl new " & control.Tag & _
            " in a terminal.", vbExclamation, "lcc-xl"
    End If
    GoTo finish
failed:
    MsgBox LccTrouble(Err.Description), vbExclamation, "lcc-xl"
    Resume finish
finish:
    On Error Resume Next
    If Len(folder) > 0 Then files.DeleteFolder folder
End Sub

Public Sub LccOnHelp(control As IRibbonControl)
    Dim table As Variant, book As Workbook, target As Range
    table = LCC_HELP()
    If Not IsArray(table) Then
        MsgBox LCC_WHY("LCC_HELP"), vbExclamation, "lcc-xl"
        Exit Sub
    End If
    Set book = Application.Workbooks.Add
    With book.Worksheets(1)
        .Range("A1").Value2 = "lcc-xl " & LccVersion() & _
            ". For one function's arguments, enter LCC_HELP with its name in quotes."
        Set target = .Range("A3").Resize(UBound(table, 1) - LBound(table, 1) + 1, _
            UBound(table, 2) - LBound(table, 2) + 1)
    End With
    target.NumberFormat = "@"
    target.Value2 = table
    target.Resize(1, 1).ColumnWidth = 24
    book.Saved = True
End Sub

Public Sub LccOnMend(control As IRibbonControl)
    If Not Application.ActiveWorkbook Is Nothing Then LccMend Application.ActiveWorkbook, True
End Sub
