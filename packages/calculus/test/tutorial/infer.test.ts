import { describe, expect, it } from "vitest";
import { inferType, parse } from "../../src/index.js";
import { failure } from "../running.js";

const SIGNATURE =
  "effect a : int -> int  effect b : unit -> bool  effect fail : unit -> void  " +
  "effect pure : (int -> int) -> int  effect later : (unit -> int ! {a}) -> unit\n";

function typeOf(body: string): string {
  return inferType(parse(SIGNATURE + body)).text;
}

describe("inference", () => {
  it.each([
    ['(1, [true], "s", ())', "int * bool list * string * unit ! {}"],
    ["if b () then a 1 else 2", "int ! {a, b}"],
    ["fun x -> a x", "(int -> int ! {a}) ! {}"],
    ["fun x -> a x; fun () -> b ()", "(int -> (unit -> bool ! {b}) ! {a}) ! {}"],
    ["fun f x -> f (f x)", "(('a -> 'a) -> 'a -> 'a) ! {}"],
    ["handler { return x -> [x], a(x; k) -> b (); k x }", "('a ! {a} => 'a list ! {b}) ! {}"],
    ["with handler { a(x; k) -> k x } handle a 1; b ()", "bool ! {b}"],
    ["with handler { a(x; k) -> k (a x) } handle a 1", "int ! {a}"],
    ["with handler { return x -> a x, a(x; k) -> 0 } handle 1", "int ! {a}"],
    ["with shallow handler { a(x; k) -> k x } handle a 1", "int ! {a}"],
    ["with shallow handler { a(x; k) -> x } handle a 1", "int ! {}"],
    [
      "with shallow handler { return _ -> 0, b(_; k) -> length (k true) } handle [b ()]",
      "int ! {b}",
    ],
    ["with handler { a(x; k) -> k x } handle fun x -> a x", "(int -> int ! {a}) ! {}"],
    ["let rec f n = if b () then n else f (a n) in f", "(int -> int ! {a, b}) ! {}"],
    ["later (fun () -> 1)", "unit ! {later}"],
    ["with handler { later(f; k) -> f () } handle later (fun () -> 1); 2", "int ! {a}"],
  ])("gives %s the type %s", (body, expected) => {
    expect(typeOf(body)).toBe(expected);
  });

  it("lets a named value be used at two types, and with two sets of effects", () => {
    expect(typeOf("let id x = x in (id 1, id true)")).toBe("int * bool ! {}");
    expect(
      typeOf("let run f = f 1 in run abs + with handler { a(x; k) -> k x } handle run a"),
    ).toBe("int ! {}");
    expect(typeOf("let run f = f 1 in run abs + run a")).toBe("int ! {a}");
  });

  it("does not charge a function with the effects of the place of its call", () => {
    expect(typeOf("(fun f -> f 1 + with handler { a(x; k) -> k x } handle f (a 1)) abs")).toBe(
      "int ! {}",
    );
  });

  it("follows a parameter's effects through a named function that closes over it", () => {
    expect(typeOf("(fun f -> let g x = f x in g 1) a")).toBe("int ! {a}");
    expect(typeOf("(fun f -> let g x = with handler { a(x; k) -> k x } handle f x in g 1) a")).toBe(
      "int ! {}",
    );
  });

  it("takes linear time over functions that each use the last one twice", () => {
    expect(typeOf(`let f x = a x in ${"let f x = f (f x) in ".repeat(200)}f 1`)).toBe("int ! {a}");
  });

  it.each([
    ["1 + true", "2:5 type: expected int, but this has type bool."],
    ['if b () then 1 else "s"', "2:21 type: expected int, but this has type string."],
    ["a ()", "2:3 type: expected int, but this has type unit."],
    ["(fun () -> 1) 2", "2:15 type: expected unit, but this has type int."],
    ["with 1 handle 2", "2:6 type: expected 'a ! {} => 'b ! {}, but this has type int."],
    ["handler { b(_; k) -> k 1 }", "2:24 type: expected bool, but this has type int."],
    ["fun x -> x x", "a type cannot contain itself."],
    ["fun id -> (id 1, id true)", "2:21 type: expected int, but this has type bool."],
    ["fun x -> let y = x in (y + 1, not y)", "2:35 type: expected bool, but this has type int."],
    ["1 + pure a", "2:5 type: a function passed here may perform a, which"],
    ["let unused () = pure a in 1", "2:17 type: a function passed here may perform a, which"],
    ["let pass f = pure f in pass a", "2:14 type: a function passed here may perform a, which"],
  ])("rejects %s", (body, expected) => {
    expect(failure(() => typeOf(body))).toContain(expected);
  });

  it("lets the tutorial's `reverse` handle only a computation of type unit", () => {
    const reverse =
      "effect print : string -> unit  with handler { print(s; k) -> k (); print s } handle";
    expect(inferType(parse(`${reverse} ()`)).text).toBe("unit ! {print}");
    expect(failure(() => inferType(parse(`${reverse} 1`)))).toContain(
      "expected unit, but this has type int",
    );
  });

  it("needs `absurd` where the tutorial's chooseInt uses a void result as an integer", () => {
    expect(failure(() => typeOf("if b () then fail () else 1"))).toContain(
      "expected void, but this has type int",
    );
    expect(typeOf("if b () then absurd (fail ()) else 1")).toBe("int ! {b, fail}");
  });
});
