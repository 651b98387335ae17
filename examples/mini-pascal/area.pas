{ Adds up two areas. }
function area(width: real; height: real): real;
begin
  area := width * height
end;

procedure heading;
begin print 'Tom''s <rooms>' end;

var total: real; spare: real;
begin
  heading;
  total := area(3, 4.5);
  total += area(2, (7 - 1) / 2);
  begin spare -= 1; end;
  print total
end.
