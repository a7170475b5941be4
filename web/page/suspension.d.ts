// JavaScript Promise Integration, which TypeScript's library does not describe yet.
declare namespace WebAssembly {
  const Suspending: new <F>(wrapped: F) => F;
  function promising(exported: () => void): () => Promise<void>;
}
