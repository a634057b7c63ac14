Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "{dll64}"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll64}" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "{dll32}"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll32}" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private Const START_IF_NOT_RUNNING As Long = 1
Private Const SECONDS_BETWEEN_TRIES As Long = 5

Private loaded As Boolean
Private failure As String
Private failedAt As Double

' xlwings' server. The DLL starts it at the first call, and again if it has died.
Public Function LccServer() As Object
    Dim answer As Variant
    If Not loaded Then LoadDll
    ' A Python that cannot start would otherwise be tried once for every cell.
    If Len(failure) > 0 And Abs(Timer - failedAt) < SECONDS_BETWEEN_TRIES Then Fail failure
    If XLPyDLLActivateAuto(answer, CStr(LccCommand()), START_IF_NOT_RUNNING) <> 0 Then
        failure = CStr(answer)
        failedAt = Timer
        Fail failure
    End If
    failure = ""
    Set LccServer = answer
End Function

' By its full path and before any call into it, so that Windows never searches for it.
Private Sub LoadDll()
    Dim folder As Variant, fullName As String
    For Each folder In LccDllFolders()
        fullName = folder & "\" & DLL_NAME
        loaded = (LoadLibraryW(StrPtr(fullName)) <> 0)
        If loaded Then Exit Sub
    Next folder
    Fail DLL_NAME & " was not found."
End Sub

Private Sub Fail(ByVal reason As String)
    Err.Raise vbObjectError + 1000, "lcc-xl", reason
End Sub

Public Function LccTrouble(ByVal reason As String) As String
    LccTrouble = "Python does not answer: run lcc-xl doctor. " & reason
End Function
