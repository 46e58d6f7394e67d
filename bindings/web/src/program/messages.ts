// The lines of --messages json, which docs/messages.md describes.

export interface Remark {
  type: "error" | "notice" | "remark" | "print";
  text: string;
  id?: string;
  place?: string;
  file?: string;
  line?: number;
  years?: string;
  accepted?: string;
}

export interface Choice {
  value: string;
  name?: string;
  group?: string;
  kind?: string;
}

export interface Question {
  type: "question";
  asks: string;
  file?: string;
  text?: string;
  label?: string;
  guess?: string;
  why?: string;
  choices: Choice[];
  given?: Record<string, string | number>;
  into: { entry?: number; key?: string; row?: Record<string, string>; place?: string };
}

export interface Plan {
  type: "plan";
  title?: string;
  countries: { code: string; name: string }[];
}

export interface Progress {
  type: "progress";
  task: string;
  done: number;
}

export type Message = Remark | Question | Plan | Progress;

export function readMessage(line: string): Message {
  try {
    return JSON.parse(line) as Message;
  } catch {
    return { type: "error", text: line };
  }
}

export function remarksOf(messages: readonly Message[], type: Remark["type"]): Remark[] {
  return messages.filter((message): message is Remark => message.type === type);
}

export const questionsOf = (messages: readonly Message[]) => messages.filter((each) => each.type === "question");
export const planOf = (messages: readonly Message[]) => messages.find((each) => each.type === "plan");
