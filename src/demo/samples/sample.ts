export interface Sample {
  name: string;
  what: string;
  make(): Buffer | string;
}
