const addresses = new Map<string, string>();

export function startWorker(name: keyof typeof WORKER_SCRIPTS): Worker {
  const address =
    addresses.get(name) ??
    URL.createObjectURL(new Blob([WORKER_SCRIPTS[name]], { type: "text/javascript" }));
  addresses.set(name, address);
  return new Worker(address, { name });
}
