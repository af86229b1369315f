import { randomBytes } from "node:crypto";

export interface Product {
  id: number;
  name: string;
  description: string;
  price: string;
  category: string;
  materials: string[];
  shipping: string;
  channels: string[];
  inStock: boolean;
  photo: string;
}

export interface User {
  email: string;
  password: string;
}

export interface Session {
  id: string;
  csrfToken: string;
  flash: { info?: string; error?: string };
  user?: User;
  /** Where to go after logging in. */
  returnTo?: string;
  currency?: string;
}

export interface Email {
  id: string;
  to: string;
  subject: string;
  text: string;
  sentAt: string;
}

export type Store = ReturnType<typeof createStore>;

export const SEEDED_USER = { email: "owner@example.com", password: "lamps and ladders" };

const SEEDED_PRODUCTS = [
  ["Arc Floor Light", "Lighting", "189.00"],
  ["Birch Stool", "Furniture", "74.00"],
  ["Copper Kettle", "Kitchen", "96.50"],
  ["Dune Rug", "Textiles", "240.00"],
  ["Enamel Mug", "Kitchen", "14.00"],
  ["Felt Cushion", "Textiles", "38.00"],
  ["Globe Pendant", "Lighting", "129.00"],
  ["Hazel Bench", "Furniture", "310.00"],
  ["Iron Skillet", "Kitchen", "52.00"],
  ["Jute Runner", "Textiles", "88.00"],
  ["Kiln Bowl", "Kitchen", "26.00"],
  ["Ladder Shelf", "Furniture", "165.00"],
];

export function createStore() {
  const products: Product[] = SEEDED_PRODUCTS.map(([name, category, price], index) => ({
    ...blankProduct(),
    id: index + 1,
    name,
    category: category.toLowerCase(),
    price,
    description: "Made in small batches.",
    channels: ["online"],
    inStock: index % 4 !== 3,
  }));
  return {
    products,
    lastProductId: products.length,
    users: [{ ...SEEDED_USER }] as User[],
    sessions: new Map<string, Session>(),
    loginTokens: new Map<string, User>(),
    /** Newest first. */
    emails: [] as Email[],
  };
}

export function blankProduct(): Product {
  return {
    id: 0,
    name: "",
    description: "",
    price: "",
    category: "",
    materials: [],
    shipping: "standard",
    channels: [],
    inStock: false,
    photo: "",
  };
}

export function newToken(): string {
  return randomBytes(32).toString("base64url");
}
