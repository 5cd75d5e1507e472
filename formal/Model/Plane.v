(* Smoothness near a point, and the folds and cusps of a map of the plane.
   Derive gives some number even where there is no derivative. So each notion of smoothness below
   says that the derivatives exist. *)
From ThresholdNet Require Export Model.Network.

(* Near z, F has n derivatives, and the last is continuous. *)
Definition smooth_near (n : nat) (F : R -> R) (z : R) :=
  locally z (fun y =>
    (forall k, (k < n)%nat -> ex_derive (Derive_n F k) y) /\ continuous (Derive_n F n) y).

(* A real function on the plane. *)
Definition planar := R -> R -> R.

(* The partial derivative by the first variable. *)
Definition partial1 (g : planar) : planar := fun a s => Derive (fun x => g x s) a.

(* The partial derivative by the second variable. *)
Definition partial2 (g : planar) : planar := fun a s => Derive (fun y => g a y) s.

(* On the region, g and its partial derivatives up to order n exist and are continuous. *)
Fixpoint smooth_on (n : nat) (region : R -> R -> Prop) (g : planar) : Prop :=
  (forall a s, region a s -> continuity_2d_pt g a s) /\
  match n with
  | O => True
  | S k =>
      (forall a s, region a s -> ex_derive (fun x => g x s) a /\ ex_derive (fun y => g a y) s) /\
      smooth_on k region (partial1 g) /\ smooth_on k region (partial2 g)
  end.

(* D_k g: the derivative of g along the vector field k = (E_s, - E_a). *)
Definition along_kernel (E g : planar) : planar :=
  fun a s => partial2 E a s * partial1 g a s - partial1 E a s * partial2 g a s.

(* The Jacobian determinant of the map (U, E). *)
Definition Phi (U E : planar) : planar :=
  fun a s => partial1 U a s * partial2 E a s - partial2 U a s * partial1 E a s.

Definition Psi (U E : planar) : planar := along_kernel E (Phi U E).

Definition cusp_equations (U E : planar) (a s : R) := Phi U E a s = 0 /\ Psi U E a s = 0.

(* Whitney's conditions. The map is C3 near the point, where it has rank one, with the kernel k.
   Its folds form a regular curve, which the field k touches to exactly first order. *)
Definition whitney_cusp (U E : planar) (a s : R) :=
  (exists region, locally_2d region a s /\ smooth_on 3 region U /\ smooth_on 3 region E) /\
  cusp_equations U E a s /\
  partial2 E a s <> 0 /\
  partial2 (Phi U E) a s <> 0 /\
  along_kernel E (Psi U E) a s <> 0.
