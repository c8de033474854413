terraform init -input=false
terraform apply -input=false tfplan
