// This build of msgpackr comes without types, and has those of the main one.
declare module 'msgpackr/index-no-eval' {
  export { addExtension, Packr } from 'msgpackr';
}
