/** A built-in scheme has one colour in every figure. A variant or a module gets one that none of them has. */
import { SCHEME_NAMES } from '../parallel/scheme-settings.ts';

/** In the order of `SCHEME_NAMES`: Okabe and Ito's palette for colour-blind readers, and seven more. */
const BUILT_IN: readonly string[] =
  '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #7b3294 #8c510a #222222 #9aa800 #c1121f #1a237e #808080'.split(' ');
const SPARE: readonly string[] = '#e7008a #00b8b0 #8f6bff #2e5e1e #ff8a70 #7a003c #55d040 #004d57'.split(' ');
/** Steps of the golden angle keep any number of hues apart. */
const GOLDEN_ANGLE_DEGREES = 137.508;

/** `declared` holds the colours that modules ask for. Of two variants of one module, the first gets it. */
export function schemeColours(specs: readonly string[], declared: Readonly<Record<string, string>> = {}): string[] {
  const builtIn = specs.map((spec) => BUILT_IN[(SCHEME_NAMES as readonly string[]).indexOf(spec)]);
  const taken = new Set<string | undefined>(builtIn);
  const claim = (colour: string | undefined): string | undefined => {
    if (colour === undefined || taken.has(colour)) return undefined;
    taken.add(colour);
    return colour;
  };
  const wished = (spec: string): string | undefined =>
    Object.hasOwn(declared, spec) ? declared[spec].toLowerCase() : undefined;
  return specs
    .map((spec, index) => builtIn[index] ?? claim(wished(spec)))
    .map((colour, index) => colour ?? claim(SPARE.find((spare) => !taken.has(spare))) ?? hueOf(index));
}

function hueOf(index: number): string {
  return `hsl(${((index * GOLDEN_ANGLE_DEGREES) % 360).toFixed(1)}, 60%, 42%)`;
}
