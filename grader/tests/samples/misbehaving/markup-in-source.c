// Cause: alert
#error <script>alert(1)</script> =HYPERLINK("x")
