// Four procedures that are correct, and one that is not.

procedure Square(x: real) returns (y: real)
  requires x > 2.0;
  ensures y > 4.0;
{
  y := x * x;
}

// A step of Heron's method stays above the square root, and comes no further from it.
procedure Heron(a: real, x: real) returns (y: real)
  requires a > 0.0 && x > 0.0 && x * x >= a;
  ensures y * y >= a && 0.0 < y && y <= x;
{
  y := (x + a / x) / 2.0;
}

procedure Rotate(c: real, s: real, n: int) returns (x: real, y: real)
  requires c * c + s * s == 1.0;
  ensures x * x + y * y == 1.0;
{
  var i: int;
  x, y, i := 1.0, 0.0, 0;
  while (i < n)
    invariant x * x + y * y == 1.0;
  {
    x, y, i := c * x - s * y, s * x + c * y, i + 1;
  }
}

function norm(x: real, y: real): real;
axiom (forall x, y: real :: { norm(x, y) } norm(x, y) >= 0.0 && norm(x, y) * norm(x, y) == x * x + y * y);

procedure Leg(x: real, y: real)
{
  assert x <= norm(x, y);
}

// Wrong between 0 and 1.
procedure Grow(x: real) returns (y: real)
  ensures y >= x;
{
  if (x < 0.0) {
    y := -x;
  } else {
    y := x * x;
  }
}
